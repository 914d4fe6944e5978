package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the headings of columns as times. A heading that is none gives an empty text. */
final class TimeHeadings {
  /** A time with a letter before it, or with a code, a footnote or a mark after it. */
  private static final Pattern DECORATED =
      Pattern.compile(
          "(?i)(?:[xyf_]|yr|fy ?)?(\\d.*?|\\p{L}{1,9}[-. ]+\\d.*?|q\\d.*?)(?: ?[\\[(].*[\\])]|"
              + " ?\\*+| [per])?");

  private static final Pattern YEAR = Pattern.compile("(1[6-9]|2[01])\\d\\d");
  private static final Pattern MONTH_CODE =
      Pattern.compile("(?i)(\\d{4})(?:[- ]?m)?(0[1-9]|1[0-2])");
  private static final Pattern QUARTER = Pattern.compile("(?i)(?:q|qtr|quarter) ?([1-4])");

  private TimeHeadings() {}

  static boolean year(String text) {
    return YEAR.matcher(text).matches();
  }

  /** Returns each heading's time. Among shorter periods a year is a total, and so is not a time. */
  static List<String> times(List<String> headings) {
    List<String> times = new ArrayList<>(headings.stream().map(TimeHeadings::time).toList());
    if (times.stream().filter(time -> !time.isEmpty() && !year(time)).count() > 1) {
      times.replaceAll(time -> year(time) ? "" : time);
    }
    return times;
  }

  private static String time(String heading) {
    Matcher decorated = DECORATED.matcher(heading);
    if (heading.length() > 60 || !decorated.matches()) {
      return "";
    }
    String time = decorated.group(1);
    Matcher month = MONTH_CODE.matcher(time);
    if (month.matches() && year(month.group(1))) {
      return month.group(1) + "-" + month.group(2);
    }
    return year(time) || Dates.date(time) ? time : "";
  }

  /** Returns what a month's or a quarter's name adds to a year, such as "-03" or "-Q1". */
  static String partOfYear(String heading) {
    Matcher quarter = QUARTER.matcher(heading);
    if (quarter.matches()) {
      return "-Q" + quarter.group(1);
    }
    int month = heading.matches("\\p{L}{3,10}\\.?") ? Dates.month(heading.replace(".", "")) : 0;
    return month == 0 ? "" : String.format(Locale.ROOT, "-%02d", month);
  }

  /** Returns each heading's part of a year, if they hold all twelve months or all four quarters. */
  static List<String> wholeYear(List<String> headings) {
    List<String> parts = headings.stream().map(TimeHeadings::partOfYear).toList();
    for (int length : new int[] {12, 4}) {
      List<String> kept =
          parts.stream().map(part -> part.contains("Q") == (length == 4) ? part : "").toList();
      List<String> filled = kept.stream().filter(part -> !part.isEmpty()).toList();
      if (filled.size() == length && filled.stream().distinct().count() == length) {
        return kept;
      }
    }
    return Collections.nCopies(headings.size(), "");
  }
}
