package fastlssm.data.internal.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Turns the rows' times into ticks: microseconds on a calendar, or else a fraction of a unit. */
final class Times {
  private enum Form {
    ROWS,
    NUMBER,
    DATE,
    CLOCK,
    YEAR_MONTH,
    UNIX_SECONDS,
    UNIX_MILLISECONDS,
    SPREADSHEET
  }

  /** For plain numbers, the decimals that a tick stands for. */
  final int scale;

  final String name;
  private final Form form;
  private final Remarks remarks;
  private final Dates dates = new Dates();
  private final DateOrders orders;
  private final ZoneNames zones = new ZoneNames();
  private final RowReader rows;
  private final LongStream.Builder ticks = LongStream.builder();
  private final LongStream.Builder written = LongStream.builder();
  private long[] offsets = {};
  private final boolean roundedDays;
  private int count;
  private boolean zoned;

  Times(RowReader rows, ReadOptions options) {
    remarks = rows.remarks;
    this.rows = rows;
    List<String> columns = rows.timeColumns.columns().stream().map(rows.names()::get).toList();
    name = String.join(" + ", columns);
    List<String> sample = rows.records.sample.stream().map(rows.timeColumns::text).toList();
    roundedDays = Fractions.roundedDays(sample);
    form = columns.isEmpty() ? Form.ROWS : form(sample.subList(0, Math.min(60, sample.size())));
    scale = form == Form.ROWS || sample.stream().anyMatch(t -> t.matches("-?\\d{9}.*")) ? 0 : 9;
    orders = new DateOrders(name, sample, options.dateOrder, remarks);
    String time = "the time is " + Remarks.list(columns);
    remarks.note(
        switch (form) {
          case ROWS ->
              remarks.format("no time column, so rows are consecutive steps; {time} names one");
          case CLOCK -> time + ", placed on 1970-01-01";
          case UNIX_SECONDS, UNIX_MILLISECONDS -> time + ", read as Unix time in UTC";
          case SPREADSHEET -> time + ", read as spreadsheet day numbers";
          default -> time;
        });
  }

  private Form form(List<String> sample) {

    if (!mostly(sample, NumberParser::numeric)) {
      return mostly(sample, Dates::clock) ? Form.CLOCK : Form.DATE;
    }
    String lower = name.toLowerCase(Locale.ROOT);
    if (lower.equals("step")) {
      return Form.NUMBER;
    }
    if (sample.stream().filter(Dates::date).count() >= Math.max(1, 0.9 * sample.size() - 1)) {
      return Form.DATE;
    }
    if (mostly(sample, t -> t.matches("(1[89]|20)\\d\\d(0[1-9]|1[0-2])"))
        && lower.matches(".*(dat|month|mm|period).*")) {
      return Form.YEAR_MONTH;
    }
    if (mostly(sample, t -> t.matches("([12]\\d{9}|[3-9]\\d{8})(\\.\\d+)?"))) {
      return Form.UNIX_SECONDS;
    }
    if (mostly(sample, t -> t.matches("[12]\\d{12}"))) {
      return Form.UNIX_MILLISECONDS;
    }
    return (roundedDays || lower.matches(".*(date|datum|stamp).*"))
            && mostly(sample, t -> t.matches("[2-6]\\d{4}([.,]\\d+)?"))
        ? Form.SPREADSHEET
        : Form.NUMBER;
  }

  private static boolean mostly(List<String> sample, Predicate<String> test) {
    return 2 * sample.stream().filter(test).count() >= sample.size();
  }

  boolean calendar() {
    return form != Form.ROWS && form != Form.NUMBER;
  }

  void add(String text, int line) {
    count++;
    switch (form) {
      case ROWS -> ticks.add(count);
      case NUMBER -> ticks.add(number(text, BigDecimal.TEN.pow(scale), line));
      case DATE -> date(text, line);
      case CLOCK -> date("1970-01-01 " + text, line);
      case YEAR_MONTH -> date(text + "01", line);
      case UNIX_SECONDS -> ticks.add(number(text, BigDecimal.valueOf(Dates.SECOND), line));
      case UNIX_MILLISECONDS -> ticks.add(number(text, BigDecimal.valueOf(1000), line));
      case SPREADSHEET -> ticks.add(dayNumber(text, line) * Dates.SECOND - 25_569 * Dates.DAY);
    }
  }

  private long dayNumber(String text, int line) {
    return roundedDays && Fractions.decimal(text)
        ? Fractions.seconds(text, Fractions.DAY)
        : number(text, BigDecimal.valueOf(Fractions.DAY), line);
  }

  private long number(String text, BigDecimal unit, int line) {
    try {
      BigDecimal value = new BigDecimal(text.replace(',', '.')).multiply(unit);
      if (Math.abs(value.scale()) < 400 && Math.abs(value.doubleValue()) < 4e18) {
        return value.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
      }
    } catch (NumberFormatException e) {
      throw unreadable(remarks, name, text, line);
    }
    throw remarks.error(line, name, Remarks.quote(text) + " is out of range for a time");
  }

  private void date(String text, int line) {
    if (!orders.add(dates, text, line)) {
      throw unreadable(remarks, name, text, line);
    }
    if (dates.interval) {
      remarks.note("an interval is placed at its start");
    }
    if (dates.shortYear || rows.timeColumns.shortYears()) {
      remarks.note("two-digit years are read as 1969 to 2068");
    }
    if (dates.zoned != zoned && count > 1) {
      throw remarks.error(line, name, "some times have an offset from UTC and others have none");
    }
    zoned = dates.zoned;
    if (zoned) {
      written.add(dates.offset);
    } else {
      int column = rows.timeColumns.zone;
      zones.add(count - 1, column < 0 ? dates.zone : ZoneNames.offset(rows.text(column)));
    }
  }

  static IllegalArgumentException unreadable(Remarks remarks, String name, String text, int line) {
    return remarks.error(
        line,
        name,
        Remarks.quote(text)
            + remarks.format(
                " is not a valid time; check {date-order}, or name other columns (or none) with"
                    + " {time}"));
  }

  /** Returns each row's offset from UTC, or none if the times have none. Finish first. */
  long[] offsets() {
    return offsets;
  }

  /** Returns the time of each row, in UTC if it has an offset. */
  long[] finish() {
    boolean dated = form == Form.DATE || form == Form.CLOCK || form == Form.YEAR_MONTH;
    long[] all = dated ? orders.finish() : ticks.build().toArray();
    offsets = zoned ? written.build().toArray() : zones.convert(all);
    return all;
  }
}
