package fastlssm.cli.report;

import java.util.List;
import java.util.Locale;

/** Untrusted text, made safe for HTML and bounded in length. */
final class Text {
  /** The most characters of a name that a page shows. */
  static final int NAME = 80;

  /** The most characters of a paragraph or a list item that a page shows. */
  static final int PROSE = 4000;

  private Text() {}

  /** Shortens a text in its middle, because long names often differ only at their ends. */
  static String clip(String text, int limit) {
    if (text.codePointCount(0, text.length()) <= limit) {
      return text;
    }
    int tail = limit / 3;
    return text.substring(0, text.offsetByCodePoints(0, limit - tail - 1))
        + "…"
        + text.substring(text.offsetByCodePoints(text.length(), -tail));
  }

  static List<String> names(List<String> names) {
    return names.stream().map(name -> clip(name, NAME)).toList();
  }

  /** Returns a text as ASCII markup, so that its length is its size in bytes. */
  static String html(String text) {
    StringBuilder html = new StringBuilder();
    for (int c : clip(text, PROSE).codePoints().toArray()) {
      if (c < ' ' || c > '~' || "<>&\"'".indexOf(c) >= 0) {
        html.append("&#").append(c).append(';');
      } else {
        html.append((char) c);
      }
    }
    return html.toString();
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + html(text) + "</" + tag + ">";
  }

  static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Returns "1 step" or "2 steps". */
  static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }
}
