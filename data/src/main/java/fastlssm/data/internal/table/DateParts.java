package fastlssm.data.internal.table;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells whether a column of numbers only repeats the rows' time, or a part of it. */
final class DateParts {
  private static final int SAMPLE = 200;
  private static final Pattern WEEKDAY = Pattern.compile("week ?day|day ?of ?week|dow|wday");
  private static final Pattern WEEK = Pattern.compile("(iso )?week( ?of ?year| no| number)?|kw");
  private static final Pattern YEAR_DAY = Pattern.compile("julian( day)?|jd|day ?of ?year|day");
  private static final Pattern WHOLE =
      Pattern.compile(".*(date|datum|time|stamp|epoch|unix|year).*|dt|ts|start|end|stop");
  private static final Pattern PREFIX = Pattern.compile("^(local|utc|obs) | (local|utc|lst)$");
  private static final DateTimeFormatter DIGITS =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

  private final ParsedTable table;
  private final int column;

  private DateParts(ParsedTable table, int column) {
    this.table = table;
    this.column = column;
  }

  static boolean repeatsTime(ParsedTable table, int column, Heading heading) {
    return table.times.calendar()
        && new DateParts(table, column).named(PREFIX.matcher(heading.text()).replaceAll(""));
  }

  private boolean named(String name) {
    // A column "mm" or "min" of zeros agrees with every full hour, but may be a dry rain gauge.
    boolean clock = name.length() > 3 || table.cells[column].most > 0;
    return (TimeNames.YEAR.matches(name) && part(LocalDateTime::getYear))
        || ((TimeNames.MONTH.matches(name) || name.equals("mnth"))
            && part(LocalDateTime::getMonthValue))
        || (TimeNames.QUARTER.matches(name) && part(t -> t.get(IsoFields.QUARTER_OF_YEAR)))
        || (TimeNames.DAY.matches(name) && part(LocalDateTime::getDayOfMonth))
        || ((TimeNames.DAY_OF_YEAR.matches(name) || YEAR_DAY.matcher(name).matches())
            && near((t, value) -> Math.floor(value) == t.getDayOfYear()))
        || (WEEK.matcher(name).matches()
            && near((t, value) -> Math.abs(value - t.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)) <= 1))
        || (WEEKDAY.matcher(name).matches() && shifted(t -> t.getDayOfWeek().getValue(), 7, 1))
        || (clock && TimeNames.HOUR.matches(name) && hour())
        || (clock && TimeNames.MINUTE.matches(name) && part(LocalDateTime::getMinute))
        || (clock && TimeNames.SECOND.matches(name) && part(LocalDateTime::getSecond))
        || (WHOLE.matcher(name).matches() && near(DateParts::whole));
  }

  private boolean hour() {
    // The second shift is summer time, which a few rows could show by chance.
    return shifted(LocalDateTime::getHour, 24, table.rows() > 48 ? 2 : 1)
        || part(t -> 100 * t.getHour() + t.getMinute())
        || near((t, value) -> Math.abs(value - t.getHour() - t.getMinute() / 60.0) < 0.01);
  }

  /** Returns whether a number is a Unix time, a decimal year, or a date's digits. */
  private static boolean whole(LocalDateTime time, double value) {
    long seconds = time.toEpochSecond(ZoneOffset.UTC);
    String digits = Remarks.plain(value);
    return (value > 1e8 && Math.abs((value > 1e11 ? value / 1000 : value) - seconds) <= 86_400)
        || Math.abs(value - time.getYear() - time.getDayOfYear() / 365.25) < 0.1
        || (digits.length() >= 6
            && DIGITS.format(time).startsWith(digits.substring(0, Math.min(8, digits.length()))));
  }

  private boolean part(ToIntFunction<LocalDateTime> part) {
    return near((time, value) -> value == part.applyAsInt(time));
  }

  /** Allows a day either way, since the column may follow another clock or end an interval. */
  private boolean near(BiPredicate<LocalDateTime, Double> agrees) {
    int[] rows = rows();
    long agreeing =
        IntStream.of(rows)
            .filter(
                row ->
                    IntStream.of(0, -1, 1)
                        .anyMatch(d -> agrees.test(time(row).plusDays(d), value(row))))
            .count();
    return rows.length > 0 && agreeing >= 0.95 * rows.length;
  }

  /** Returns whether the column is a part that is counted from another origin. */
  private boolean shifted(ToIntFunction<LocalDateTime> part, int period, int mostShifts) {
    Set<Integer> shifts = new HashSet<>();
    for (int row : rows()) {
      double value = value(row);
      if (value != Math.rint(value) || value < 0 || value > period) {
        return false;
      }
      shifts.add(Math.floorMod((int) value - part.applyAsInt(time(row)), period));
    }
    return !shifts.isEmpty() && shifts.size() <= mostShifts;
  }

  private int[] rows() {
    int count = Math.min(SAMPLE, table.rows());
    return IntStream.range(0, count)
        .map(i -> (int) ((long) i * table.rows() / count))
        .filter(row -> !Double.isNaN(value(row)))
        .toArray();
  }

  private double value(int row) {
    return table.number(row, column);
  }

  private LocalDateTime time(int row) {
    long seconds = Math.floorDiv(table.ticks[row], Dates.SECOND);
    return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
  }
}
