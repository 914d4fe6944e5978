package fastlssm.data.internal.table;

import fastlssm.data.TableReader.DateOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that hold the time. */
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
  private final TimeText joiner;

  /** The column that names each row's time zone, or -1. */
  int zone = -1;

  TimeColumns(Records records, ReadOptions options, Remarks remarks) {
    List<String> given = options.time;
    this.records = records;
    names = records.names;
    sample = records.sample;
    if (given.isEmpty()) {
      detect();
      // Whoever names the columns gets no others.
      zone =
          options.columns.isEmpty() && options.value.isEmpty() && options.series.isEmpty()
              ? first(this::zones)
              : -1;
    } else if (!given.equals(List.of("none"))) {
      assign(Names.find(names, given, "time", remarks), remarks);
    }
    joiner = new TimeText(parts, sample);
  }

  private boolean zones(int j) {
    return names.get(j).matches("(?i)tz.*|.*(time.?zone|zeitzone).*|zone")
        && mostly(j, text -> ZoneNames.offset(text) != ZoneNames.NONE);
  }

  private void assign(List<Integer> columns, Remarks remarks) {
    int next = 0;
    for (int j : columns) {
      if (!parts.isEmpty() && mostly(j, text -> ZoneNames.offset(text) != ZoneNames.NONE)) {
        zone = j;
        continue;
      }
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
    if (!claim(TimeNames.YEAR, 1000, 2999) && !claimShortYear()) {
      return false;
    }
    int month = first(j -> TimeNames.MONTH.matches(names.get(j)) && mostly(j, TimeColumns::month));
    if (month >= 0) {
      parts.put(TimeNames.MONTH, month);
    }
    if ((month >= 0 && claim(TimeNames.DAY, 1, 31)) || (month < 0 && claimDayOfYear())) {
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

  /** Two digits are a year only where a month and a day follow them. */
  private boolean claimShortYear() {
    int year = first(j -> TimeNames.YEAR.matches(names.get(j)));
    return year >= 0
        && year + 2 < names.size()
        && TimeNames.MONTH.matches(names.get(year + 1))
        && TimeNames.DAY.matches(names.get(year + 2))
        && cells(year).allMatch(text -> text.length() == 2)
        && claim(TimeNames.YEAR, 0, 99);
  }

  private boolean claimDayOfYear() {
    int day = first(j -> TimeNames.DAY_OF_YEAR.matches(names.get(j)) && decimals(j, 1, 367));
    if (day >= 0) {
      parts.put(TimeNames.DAY_OF_YEAR, day);
    }
    return day >= 0;
  }

  private boolean decimals(int j, double least, double most) {
    return mostly(
        j, t -> Fractions.decimal(t) && Fractions.value(t) >= least && Fractions.value(t) <= most);
  }

  /** Hours with decimals may be a reading, so they are the time only where dates repeat. */
  private boolean hours(int j, int date) {
    return within(j, 0, names.get(j).length() > 2 ? 2400 : 24)
        || (decimals(j, 0, 24) && cells(date).distinct().count() <= sample.size() / 2);
  }

  private static boolean month(String text) {
    return Dates.month(text) >= 1 && Dates.month(text) <= 12;
  }

  private void detectClock(int date) {
    int clock =
        first(
            j ->
                (Math.abs(j - date) == 1 || TimeNames.HOUR.matches(names.get(j)))
                    && (mostly(j, Dates::clock) || TimeText.spans(cells(j).toList())));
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
                    && hours(j, date));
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
    if (TimeNames.WHOLE.matches(name)
        && (j == 0 || !numbers || within(j, 0, 1e19) || runs(j) || dayNumbers(j))) {
      return cells(j).findAny().isPresent();
    }
    boolean unnamed = !records.named[j] && records.named[names.size() - 1];
    boolean counter = unnamed || Stream.of(TimeNames.values()).anyMatch(kind -> kind.matches(name));
    return j == 0 && names.size() > 1 && counter && numbers && runs(j);
  }

  private boolean dayNumbers(int j) {
    return decimals(j, 20_000, 70_000) && Fractions.roundedDays(cells(j).toList());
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
    return joiner.text(row);
  }

  /** Returns whether a column of years has two digits. */
  boolean shortYears() {
    return joiner.shortYears;
  }
}
