package fastlssm.validation.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Random damage to a file: to its bytes, its words, its numbers and its lines. */
final class Mutations {
  private static final Pattern TOKEN = Pattern.compile("-?\\d[\\d.]*+(?:[eE]-?\\d+)?|[A-Za-z_]+");
  private static final Pattern PIECE =
      Pattern.compile("\\[[^\\[\\]]*+]|\\{[^{}]*+}|\"[^\"\\n]*+\"|<c .*?</c>");
  private static final List<String> NUMBERS =
      List.of(
          "0",
          "-1",
          "1",
          "2",
          "13",
          "24",
          "60",
          "366",
          "9999",
          "0.5",
          "100000",
          "30000000",
          "2000000000",
          "2147483647",
          "-2147483648",
          "9223372036854775807",
          "99999999999999999999",
          "1e308",
          "-1e308",
          "1e999",
          "1e-320",
          "1e999999999");
  private static final List<String> WORDS =
      List.of(
          "",
          "null",
          "true",
          "NaN",
          "\"\"",
          "\"x\"",
          "[]",
          "{}",
          "[[]]",
          "[1]",
          "\"",
          ",",
          ";",
          "\t",
          "\n",
          " ",
          "#",
          "%s",
          "{x}",
          ":",
          "-",
          "/",
          "T",
          "Z",
          "+99:99",
          "time",
          "year",
          "value",
          "9999-12-31",
          "0000-00-00",
          "\0",
          "\377");

  private Mutations() {}

  static byte[] of(byte[] bytes, Random random) {
    String text = new String(bytes, ISO_8859_1);
    for (int left = random.nextInt(3) == 0 ? 4 : 1; left > 0 && !text.isEmpty(); left--) {
      text = once(text, random);
    }
    return text.getBytes(ISO_8859_1);
  }

  static <T> T any(List<T> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }

  private static String once(String text, Random random) {
    // The top of a file decides the most.
    int at = random.nextInt(random.nextInt(3) == 0 ? Math.min(300, text.length()) : text.length());
    int end = Math.min(text.length(), at + 1 + random.nextInt(40));
    String head = text.substring(0, at);
    return switch (random.nextInt(14)) {
      case 0 -> head;
      case 1 -> head + (char) random.nextInt(256) + text.substring(at + 1);
      case 2 -> head + text.substring(end);
      case 3 -> head + any(WORDS, random) + text.substring(at);
      case 4 ->
          head + text.substring(at, end).repeat(1 + random.nextInt(2000)) + text.substring(end);
      case 5 -> line(text, at, random.nextInt(2) * 2);
      case 6, 7 -> replace(text, PIECE, random);
      default -> replace(text, TOKEN, random);
    };
  }

  private static String line(String text, int at, int copies) {
    int from = text.lastIndexOf('\n', at - 1) + 1;
    int to = Math.max(at, text.indexOf('\n', at)) + 1;
    return text.substring(0, from) + text.substring(from, to).repeat(copies) + text.substring(to);
  }

  private static String replace(String text, Pattern pattern, Random random) {
    List<MatchResult> all = pattern.matcher(text).results().toList();
    if (all.isEmpty()) {
      return text;
    }
    // Sizes and counts are short and few, and would seldom be hit among the long numbers.
    List<MatchResult> brief = all.stream().filter(m -> m.group().matches("\\d{1,6}")).toList();
    MatchResult old = any(brief.isEmpty() || random.nextBoolean() ? all : brief, random);
    String fresh =
        switch (random.nextInt(4)) {
          case 0 -> any(WORDS, random);
          case 1 -> any(all, random).group();
          default -> any(NUMBERS, random);
        };
    return random.nextInt(10) == 0
        ? text.replace(old.group(), fresh)
        : text.substring(0, old.start()) + fresh + text.substring(old.end());
  }
}
