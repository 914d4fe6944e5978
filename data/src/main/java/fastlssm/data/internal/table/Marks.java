package fastlssm.data.internal.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The footnote marks that publishers put after a number, as in {@code 111.8#} or {@code 12.3 p}.
 */
final class Marks {
  /** Letters that scale a number, such as k and m, are no marks. */
  private static final String CLEAR =
      "\\h*(?:[*#\u2020\u2021]{1,3}|\\([a-zA-Z]{1,2}\\)|\\[[a-zA-Z]{1,2}])"
          + "|\\h+(?:[bcdefiprsuz]{1,3}|[AEPR)\\]])";

  private static final String NUMBER = "([^a-zA-Z]{0,30}\\d)";
  private static final Pattern MARKED = Pattern.compile(NUMBER + "(?:" + CLEAR + ")");
  private static final Pattern TOUCHING =
      Pattern.compile(NUMBER + "(?:" + CLEAR + "|[eprsEPRV)\\]])");

  private Marks() {}

  /** Returns a cell without its mark, or as it is if it has none. */
  static String bare(String text) {
    return strip(MARKED, text);
  }

  /** Also strips a letter that touches the number. Elsewhere, {@code 3e} is as likely a label. */
  static String bareAmongNumbers(String text) {
    return strip(TOUCHING, text);
  }

  private static String strip(Pattern pattern, String text) {
    if (text.isEmpty() || Character.isDigit(text.charAt(text.length() - 1))) {
      return text;
    }
    Matcher marked = pattern.matcher(text);
    return marked.matches() && NumberParser.numeric(marked.group(1)) ? marked.group(1) : text;
  }
}
