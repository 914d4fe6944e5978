package fastlssm.data.internal.table;

import fastlssm.data.TableReader.DateOrder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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
  private @Nullable DateOrder order;
  private LongStream.Builder ticks = LongStream.builder();

  /** The times with the month first, kept until a date shows the order. */
  private LongStream.Builder monthFirst = LongStream.builder();

  private final LongStream.Builder offsets = LongStream.builder();
  private int count;
  private int ambiguousLine;
  private String ambiguous = "";
  private boolean zoned;

  Times(RowReader rows, ReadOptions options) {
    remarks = rows.remarks;
    order = options.dateOrder;
    List<String> columns = rows.timeColumns.columns().stream().map(rows.names()::get).toList();
    name = String.join(" + ", columns);
    List<String> sample = rows.records.sample.stream().map(rows.timeColumns::text).toList();
    form = columns.isEmpty() ? Form.ROWS : form(sample.subList(0, Math.min(60, sample.size())));
    scale = form == Form.ROWS || sample.stream().anyMatch(t -> t.matches("-?\\d{9}.*")) ? 0 : 9;
    if (order == null) {
      checkShortYears(sample);
    }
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
    return lower.matches(".*(date|datum|stamp).*")
            && mostly(sample, t -> t.matches("[2-6]\\d{4}([.,]\\d+)?"))
        ? Form.SPREADSHEET
        : Form.NUMBER;
  }

  private static boolean mostly(List<String> sample, Predicate<String> test) {
    return 2 * sample.stream().filter(test).count() >= sample.size();
  }

  /** In 24-01-15, 24-01-16 the last number changes fastest, so it may well be the day. */
  private void checkShortYears(List<String> sample) {
    List<String> brief =
        sample.stream().filter(t -> t.matches("\\d\\d[-/.]\\d\\d[-/.]\\d\\d(\\D.*)?")).toList();
    long firsts = brief.stream().map(t -> t.substring(0, 5)).distinct().count();
    if (brief.stream().map(t -> t.substring(6, 8)).distinct().count() > firsts) {
      throw remarks.errorf(
          "in column %s, %s may have its year first or last; give {date-order} ymd, dmy or mdy",
          Remarks.quote(name), Remarks.quote(brief.get(0)));
    }
  }

  boolean calendar() {
    return form != Form.ROWS && form != Form.NUMBER;
  }

  void add(String text, int line) {
    count++;
    long tick =
        switch (form) {
          case ROWS -> count;
          case NUMBER -> number(text, BigDecimal.TEN.pow(scale), line);
          case DATE -> date(text, line);
          case CLOCK -> date("1970-01-01 " + text, line);
          case YEAR_MONTH -> date(text + "01", line);
          case UNIX_SECONDS -> number(text, BigDecimal.valueOf(Dates.SECOND), line);
          case UNIX_MILLISECONDS -> number(text, BigDecimal.valueOf(1000), line);
          case SPREADSHEET ->
              number(text, BigDecimal.valueOf(86_400), line) * Dates.SECOND - 25_569 * Dates.DAY;
        };
    ticks.add(tick);
  }

  private long number(String text, BigDecimal unit, int line) {
    try {
      BigDecimal value = new BigDecimal(text.replace(',', '.')).multiply(unit);
      if (Math.abs(value.scale()) < 400 && Math.abs(value.doubleValue()) < 4e18) {
        return value.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
      }
    } catch (NumberFormatException e) {
      throw unreadable(text, line);
    }
    throw remarks.error(line, name, Remarks.quote(text) + " is out of range for a time");
  }

  private long date(String text, int line) {
    long tick = dates.parse(text, order == null ? DateOrder.DMY : order);
    if (order == null && dates.ordered) {
      long other = dates.parse(text, DateOrder.MDY);
      if ((tick == Dates.INVALID) != (other == Dates.INVALID)) {
        order = tick == Dates.INVALID ? DateOrder.MDY : DateOrder.DMY;
        ticks = tick == Dates.INVALID ? monthFirst : ticks;
        remarks.note(
            remarks.format(
                "dates have the %s first, as %s on line %d shows",
                tick == Dates.INVALID ? "month" : "day", Remarks.quote(text), line));
        tick = dates.parse(text, order);
      } else if (tick != other && ambiguousLine == 0) {
        ambiguousLine = line;
        ambiguous = text;
      }
      monthFirst = order == null ? monthFirst.add(other) : LongStream.builder();
    } else if (order == null) {
      monthFirst.add(tick);
    }
    if (tick == Dates.INVALID) {
      throw unreadable(text, line);
    }
    if (dates.shortYear) {
      remarks.note("two-digit years are read as 1969 to 2068");
    }
    if (dates.zoned != zoned && count > 1) {
      throw remarks.error(line, name, "some times have an offset from UTC and others have none");
    }
    zoned = dates.zoned;
    if (zoned) {
      offsets.add(dates.offset);
    }
    return tick;
  }

  private IllegalArgumentException unreadable(String text, int line) {
    return remarks.error(
        line,
        name,
        Remarks.quote(text)
            + remarks.format(
                " is not a valid time; check {date-order}, or name other columns (or none) with"
                    + " {time}"));
  }

  /** Returns each row's offset from UTC, or none if the times have none. Call it once. */
  long[] offsets() {
    return offsets.build().toArray();
  }

  /** Returns the time of each row, in UTC if it has an offset. */
  long[] finish() {
    if (order == null && ambiguousLine > 0) {
      if (!ambiguous.matches("\\d+\\.\\d+\\..*")) {
        throw remarks.error(
            ambiguousLine,
            name,
            Remarks.quote(ambiguous)
                + remarks.format(
                    " may have the day or the month first; give {date-order} dmy or mdy"));
      }
      remarks.note(
          remarks.format("dates with dots are read day first; {date-order} mdy says otherwise"));
    }
    return ticks.build().toArray();
  }
}
