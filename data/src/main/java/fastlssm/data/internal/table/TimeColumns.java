package fastlssm.data.internal.table;

import fastlssm.data.TableReader.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that hold the time, and joins their cells into one text. */
final class TimeColumns {
  private static final List<TimeNames> PARTS =
      List.of(
          TimeNames.YEAR,
          TimeNames.MONTH,
          TimeNames.DAY,
          TimeNames.HOUR,
          TimeNames.MINUTE,
          TimeNames.SECOND);

  /** The column of each part. {@code WHOLE} is a date, perhaps with its time, or a number. */
  private final Map<TimeNames, Integer> parts = new EnumMap<>(TimeNames.class);

  private final Records records;
  private final List<String> names;
  private final List<Fields> sample;
  private boolean packedClock;

  TimeColumns(Records records, List<String> given, Remarks remarks) {
    this.records = records;
    names = records.names;
    sample = records.sample;
    if (given.isEmpty()) {
      detect();
    } else if (!given.equals(List.of("none"))) {
      assign(Names.find(names, given, "time", remarks), remarks);
    }
    Integer hour = parts.get(TimeNames.HOUR);
    packedClock = hour != null && cells(hour).anyMatch(text -> text.matches("\\d{3,4}"));
  }

  private void assign(List<Integer> columns, Remarks remarks) {
    int next = 0;
    for (int j : columns) {
      TimeNames part;
      if (parts.isEmpty() && (columns.size() == 1 || mostly(j, Dates::date))) {
        part = TimeNames.WHOLE;
        next = 3;
      } else if (next == 1 && TimeNames.DAY_OF_YEAR.matches(names.get(j))) {
        part = TimeNames.DAY_OF_YEAR;
        next = 3;
      } else if (next == 1 && TimeNames.QUARTER.matches(names.get(j))) {
        part = TimeNames.QUARTER;
        next = PARTS.size();
      } else if (next < PARTS.size()) {
        part = PARTS.get(next++);
      } else {
        throw remarks.errorf("{time} lists more columns than a time has parts");
      }
      parts.put(part, j);
    }
  }

  private void detect() {
    int date = first(this::dates);
    if (date >= 0) {
      parts.put(TimeNames.WHOLE, date);
      Dates reader = new Dates();
      if (cells(date).noneMatch(t -> reader.parse(t, DateOrder.DMY) != 0 && reader.timed)) {
        detectClock(date);
      }
    } else if (!detectParts()) {
      int whole = first(this::counts);
      if (whole >= 0) {
        parts.put(TimeNames.WHOLE, whole);
      }
    }
  }

  private boolean dates(int j) {
    if (!mostly(j, Dates::date)) {
      return false;
    }
    // Eight digits may be a reading or an identifier, and not a date.
    return !mostly(j, NumberParser::numeric)
        || TimeNames.any(names.get(j))
        || (j < 2 && cells(j).allMatch(Dates::date) && cells(j).distinct().count() > 1);
  }

  private boolean detectParts() {
    if (!claim(TimeNames.YEAR, 1000, 2999)) {
      return false;
    }
    int month = first(j -> TimeNames.MONTH.matches(names.get(j)) && mostly(j, TimeColumns::month));
    if (month >= 0) {
      parts.put(TimeNames.MONTH, month);
    }
    if ((month >= 0 && claim(TimeNames.DAY, 1, 31))
        || (month < 0 && claim(TimeNames.DAY_OF_YEAR, 1, 366))) {
      detectClock(Collections.max(parts.values()));
    } else if (month < 0) {
      int quarter = first(j -> TimeNames.QUARTER.matches(names.get(j)));
      if (quarter >= 0) {
        parts.put(TimeNames.QUARTER, quarter);
      } else {
        parts.put(TimeNames.WHOLE, parts.remove(TimeNames.YEAR));
      }
    }
    return true;
  }

  private static boolean month(String text) {
    return Dates.month(text) >= 1 && Dates.month(text) <= 12;
  }

  private void detectClock(int date) {
    int clock =
        first(
            j ->
                (Math.abs(j - date) == 1 || TimeNames.HOUR.matches(names.get(j)))
                    && mostly(j, Dates::clock));
    if (clock >= 0) {
      parts.put(TimeNames.HOUR, clock);
      return;
    }
    // HR and HH can also name readings, so they mean the hour only right after the date.
    int hour =
        first(
            j ->
                TimeNames.HOUR.matches(names.get(j))
                    && (j == date + 1 || names.get(j).length() > 2)
                    && within(j, 0, names.get(j).length() > 2 ? 2400 : 24));
    if (hour >= 0) {
      parts.put(TimeNames.HOUR, hour);
      for (TimeNames part : PARTS.subList(4, 6)) {
        hour++;
        if (hour == names.size() || !part.matches(names.get(hour)) || !within(hour, 0, 60)) {
          break;
        }
        parts.put(part, hour);
      }
    }
  }

  private boolean counts(int j) {
    String name = names.get(j);
    boolean numbers = mostly(j, NumberParser::numeric);
    if (TimeNames.WHOLE.matches(name) && (j == 0 || !numbers || within(j, 0, 1e19) || runs(j))) {
      return cells(j).findAny().isPresent();
    }
    boolean unnamed = !records.named[j] && records.named[names.size() - 1];
    boolean counter = unnamed || Stream.of(TimeNames.values()).anyMatch(kind -> kind.matches(name));
    return j == 0 && names.size() > 1 && counter && numbers && runs(j);
  }

  /** Returns whether a column has no gaps, and rises throughout or is a shuffled count. */
  private boolean runs(int j) {
    double[] values =
        cells(j)
            .map(text -> text.replace(',', '.'))
            .filter(text -> text.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?"))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    if (values.length == 0 || values.length < sample.size() - 1) {
      return false;
    }
    long ones =
        IntStream.range(1, sorted.length).filter(i -> sorted[i] - sorted[i - 1] == 1).count();
    // A capital T is as likely a temperature, so it needs more evidence.
    boolean telling = !names.get(j).matches("[A-Z]{1,2}");
    return (Arrays.equals(values, sorted) && (telling || values.length > 9))
        || (ones >= 0.8 * (values.length - 1) && (telling || values.length > 9))
        || (telling && within(j, 0, 1e19) && sorted[0] <= 1);
  }

  private boolean claim(TimeNames part, int least, int most) {
    int column = first(j -> part.matches(names.get(j)) && within(j, least, most));
    if (column >= 0) {
      parts.put(part, column);
    }
    return column >= 0;
  }

  private int first(IntPredicate test) {
    return IntStream.range(0, names.size())
        .filter(j -> !parts.containsValue(j) && test.test(j))
        .findFirst()
        .orElse(-1);
  }

  private Stream<String> cells(int j) {
    return sample.stream().map(row -> row.text(j)).filter(text -> !text.isEmpty());
  }

  private boolean mostly(int j, Predicate<String> test) {
    List<String> some = cells(j).limit(15).toList();
    return !some.isEmpty() && 2 * some.stream().filter(test).count() >= some.size();
  }

  private boolean within(int j, double least, double most) {
    return mostly(
        j,
        t ->
            t.matches("\\d+(\\.0+)?")
                && Double.parseDouble(t) >= least
                && Double.parseDouble(t) <= most);
  }

  /** Returns the columns, in the file's order. */
  List<Integer> columns() {
    return parts.values().stream().sorted().toList();
  }

  /** Returns a row's time as one text. */
  String text(Fields row) {
    Integer whole = parts.get(TimeNames.WHOLE);
    if (parts.isEmpty() || (whole != null && parts.size() == 1)) {
      return whole == null ? "" : row.text(whole);
    }
    String date = whole == null ? date(row) : row.text(whole);
    String hour = part(row, TimeNames.HOUR);
    if (!parts.containsKey(TimeNames.HOUR)) {
      return date;
    }
    if (packedClock && hour.matches("\\d{1,4}")) {
      int packed = Integer.parseInt(hour);
      return date + " " + two("" + packed / 100) + ":" + two("" + packed % 100);
    }
    StringBuilder text =
        new StringBuilder(date).append(' ').append(hour.isEmpty() ? "?" : two(hour));
    for (TimeNames part : PARTS.subList(4, 6)) {
      if (parts.containsKey(part)) {
        text.append(':').append(two(part(row, part)));
      }
    }
    return text.toString();
  }

  private String date(Fields row) {
    String year = part(row, TimeNames.YEAR);
    if (parts.containsKey(TimeNames.QUARTER)) {
      return year + "-Q" + part(row, TimeNames.QUARTER).replaceFirst("^[qQ]", "");
    }
    if (parts.containsKey(TimeNames.DAY_OF_YEAR)) {
      String day = part(row, TimeNames.DAY_OF_YEAR);
      try {
        return LocalDate.ofYearDay(Integer.parseInt(year), Integer.parseInt(day)).toString();
      } catch (NumberFormatException | DateTimeException e) {
        return year + " day " + day;
      }
    }
    String day = parts.containsKey(TimeNames.DAY) ? part(row, TimeNames.DAY) : "1";
    return year + "-" + two(part(row, TimeNames.MONTH)) + "-" + two(day);
  }

  private String part(Fields row, TimeNames part) {
    String text = row.text(parts.getOrDefault(part, Integer.MAX_VALUE));
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }

  private static String two(String text) {
    return text.length() == 1 ? "0" + text : text;
  }
}
