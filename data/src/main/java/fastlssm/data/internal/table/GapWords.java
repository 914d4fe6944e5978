package fastlssm.data.internal.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The words and signs that mark a gap in any table. */
final class GapWords {
  private static final Set<String> ANY_CASE =
      Set.of(
          "", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "(null)", "none",
          "nil", "missing", "m", "-", "\u2013", "\u2014", ".", "..", "...", "\u2026", "?", "\\n",
          "nat", "#nv", "n/e", "no data", "nodata");

  /** A colon may carry the letters that say why the value is absent. */
  private static final Pattern SIGNS = Pattern.compile("-+|\\*+|/+|:(\\h*[a-z]{1,3})?");

  private GapWords() {}

  static boolean gap(String text) {
    // In small letters, mm is a unit.
    return ANY_CASE.contains(text.toLowerCase(Locale.ROOT))
        || text.equals("MM")
        || ("-*/:".indexOf(text.charAt(0)) >= 0 && SIGNS.matcher(text).matches());
  }
}
