package fastlssm.data.internal.table;

import fastlssm.data.Note;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the notes on one file, and words its errors. */
final class Remarks {
  private static final Pattern OPTION = Pattern.compile("\\{([a-z-]+)(?:=([^}]*))?}");

  final String file;
  private final Map<String, Note> notes = new LinkedHashMap<>();
  private final boolean commandLine;

  /** Whether the table was transposed, so that a line stands for a column of the file. */
  boolean transposed;

  Remarks(String file, boolean commandLine) {
    this.file = file;
    this.commandLine = commandLine;
  }

  /**
   * Formats a message in the root locale. The template names an option as {@code {date-order}} or
   * {@code {keep=%s}}, which becomes the command line's flag or the method of {@code TableReader}.
   */
  String format(String template, @Nullable Object... arguments) {
    String worded =
        OPTION.matcher(template).replaceAll(option -> Matcher.quoteReplacement(spell(option)));
    return String.format(Locale.ROOT, worded, arguments);
  }

  private String spell(MatchResult option) {
    String value = option.group(2);
    if (commandLine && ("true".equals(value) || "false".equals(value))) {
      return (value.equals("true") ? "--" : "--no-") + option.group(1);
    }
    if (commandLine) {
      return "--" + option.group(1) + (value == null ? "" : "=" + value);
    }
    StringBuilder method = new StringBuilder("with");
    for (String word : option.group(1).split("-", -1)) {
      method.append(Character.toUpperCase(word.charAt(0))).append(word.substring(1));
    }
    return method + (value == null ? "" : "(" + value + ")");
  }

  void note(String text) {
    once(text, false, text);
  }

  void warn(String text) {
    once(text, true, text);
  }

  /** Keeps only the first remark on a topic that may come up in every row. */
  void once(String topic, boolean warning, String text) {
    notes.computeIfAbsent(
        topic,
        unused -> new Note(warning, transposed ? text.replace(" on line ", " in column ") : text));
  }

  List<Note> all() {
    return List.copyOf(notes.values());
  }

  IllegalArgumentException error(String cause) {
    return new IllegalArgumentException(file + ": " + cause);
  }

  IllegalArgumentException error(int line, String cause) {
    return new IllegalArgumentException(
        file + (transposed ? ", column " : ", line ") + line + ": " + cause);
  }

  IllegalArgumentException error(int line, String column, String cause) {
    String place = transposed ? ", column " + line + ", row " : ", line " + line + ", column ";
    return new IllegalArgumentException(file + place + quote(column) + ": " + cause);
  }

  static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }

  static String list(List<String> names) {
    String first = String.join(", ", names.stream().limit(12).map(Remarks::quote).toList());
    return names.size() > 12 ? first + " and " + (names.size() - 12) + " more" : first;
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Adds a warning that is worded by {@link #format}. */
  void warnf(String template, @Nullable Object... arguments) {
    warn(format(template, arguments));
  }

  /** Returns an error about the whole file that is worded by {@link #format}. */
  IllegalArgumentException errorf(String template, @Nullable Object... arguments) {
    return error(format(template, arguments));
  }
}
