package fastlssm.data.internal.table;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Joins the cells that hold the parts of a row's time into one text that {@link Dates} reads. */
final class TimeText {
  private static final Pattern SPAN =
      Pattern.compile("(.*?(\\d\\d?(?::\\d\\d){0,2}))\\h?[-\u2013]\\h?(\\d\\d?(?::\\d\\d){0,2})");

  private final Map<TimeNames, Integer> parts;
  private final boolean brokenHours;
  private final boolean packedClock;
  private final boolean decimalHours;
  private final boolean fractionalDays;

  /** Whether the time of day is a span such as 00:00-01:00, and not a time with an offset. */
  private final boolean spans;

  /** Whether a column of years has two digits. */
  final boolean shortYears;

  TimeText(Map<TimeNames, Integer> parts, List<Fields> sample) {
    this.parts = parts;
    List<String> hours = cells(sample, TimeNames.HOUR);
    packedClock = hours.stream().anyMatch(text -> text.matches("\\d{3,4}"));
    brokenHours = hours.stream().anyMatch(Fractions::broken);
    decimalHours = brokenHours && Fractions.decimalHours(hours);
    fractionalDays = cells(sample, TimeNames.DAY_OF_YEAR).stream().anyMatch(Fractions::broken);
    List<String> timed =
        cells(sample, TimeNames.WHOLE).stream().filter(t -> t.contains(":")).toList();
    spans = spans(hours.isEmpty() ? timed : hours);
    List<String> years = cells(sample, TimeNames.YEAR);
    shortYears = !years.isEmpty() && years.get(0).length() == 2;
  }

  private List<String> cells(List<Fields> sample, TimeNames part) {
    return sample.stream().map(row -> part(row, part)).filter(text -> !text.isEmpty()).toList();
  }

  /** Returns whether cells are spans of hours, most of which end where another starts. */
  static boolean spans(List<String> cells) {
    List<Matcher> found = cells.stream().map(SPAN::matcher).filter(Matcher::matches).toList();
    Set<String> starts = found.stream().map(m -> m.group(2)).collect(Collectors.toSet());
    Set<String> ends = found.stream().map(m -> m.group(3)).collect(Collectors.toSet());
    return ends.size() > 2
        && 2 * found.size() > cells.size()
        && 2 * ends.stream().filter(starts::contains).count()
            > Math.max(ends.size(), starts.size());
  }

  private String start(String text) {
    if (!spans) {
      return text;
    }
    Matcher m = SPAN.matcher(text);
    return m.matches() ? m.group(1) : text;
  }

  /** Returns a row's time as one text. */
  String text(Fields row) {
    Integer whole = parts.get(TimeNames.WHOLE);
    if (parts.isEmpty() || (whole != null && parts.size() == 1)) {
      return whole == null ? "" : start(row.text(whole));
    }
    String date = whole == null ? date(row) : row.text(whole);
    String hour = start(part(row, TimeNames.HOUR));
    if (!parts.containsKey(TimeNames.HOUR)) {
      return date;
    }
    if (packedClock && hour.matches("\\d{1,4}")) {
      int packed = Integer.parseInt(hour);
      return date + " " + two("" + packed / 100) + ":" + two("" + packed % 100);
    }
    if (brokenHours && Fractions.decimal(hour)) {
      return date
          + " "
          + Fractions.clock(
              decimalHours
                  ? Fractions.seconds(hour, Fractions.HOUR)
                  : Fractions.hoursAndMinutes(hour));
    }
    StringBuilder text =
        new StringBuilder(date).append(' ').append(hour.isEmpty() ? "?" : two(hour));
    for (TimeNames part : List.of(TimeNames.MINUTE, TimeNames.SECOND)) {
      if (parts.containsKey(part)) {
        text.append(':').append(two(part(row, part)));
      }
    }
    return text.toString();
  }

  private String date(Fields row) {
    String year = part(row, TimeNames.YEAR);
    if (shortYears && year.length() == 2) {
      year = (year.compareTo("69") < 0 ? "20" : "19") + year;
    }
    if (parts.containsKey(TimeNames.QUARTER)) {
      return year + "-Q" + part(row, TimeNames.QUARTER).replaceFirst("^[qQ]", "");
    }
    if (parts.containsKey(TimeNames.DAY_OF_YEAR)) {
      return dayOfYear(year, row);
    }
    String day = parts.containsKey(TimeNames.DAY) ? part(row, TimeNames.DAY) : "1";
    return year + "-" + two(part(row, TimeNames.MONTH)) + "-" + two(day);
  }

  private String dayOfYear(String year, Fields row) {
    String day = part(row, TimeNames.DAY_OF_YEAR);
    if (year.matches("\\d{4}") && Fractions.decimal(day)) {
      LocalDate first = LocalDate.of(Integer.parseInt(year), 1, 1);
      long seconds = Fractions.seconds(day, Fractions.DAY) - Fractions.DAY;
      long length = (long) first.lengthOfYear() * Fractions.DAY;
      boolean hourly = parts.containsKey(TimeNames.HOUR);
      // The midnight that ends a year may be written as the start of one more day.
      boolean midnight = hourly ? part(row, TimeNames.HOUR).matches("[0:.,]+") : fractionalDays;
      if (seconds >= 0 && (seconds < length || (seconds == length && midnight))) {
        String date = first.plusDays(seconds / Fractions.DAY).toString();
        return hourly || !fractionalDays
            ? date
            : date + " " + Fractions.clock(seconds % Fractions.DAY);
      }
    }
    return year + " day " + day;
  }

  private String part(Fields row, TimeNames part) {
    String text = row.text(parts.getOrDefault(part, Integer.MAX_VALUE));
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }

  private static String two(String text) {
    return text.length() == 1 ? "0" + text : text;
  }
}
