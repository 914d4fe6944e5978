package fastlssm.data.internal.table;

import fastlssm.data.TableReader.DateOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Settles the order of day, month and year. A column is read in every order until a date rules that
 * order out. Of the orders that are left at the end, one wins if only it fills a regular grid.
 */
final class DateOrders {
  /** Fewer times than this say nothing about a grid. */
  private static final int FEWEST_TIMES = 5;

  /** A column's times in one order, their usual distance, and the share of steps that they fill. */
  @SuppressWarnings("ArrayRecordComponent") // Neither compared nor shared.
  private record Reading(DateOrder order, long[] ticks, long step, double fill) {
    static Reading of(DateOrder order, long[] ticks) {
      long[] times = Arrays.stream(ticks).sorted().toArray();
      long[] distances =
          IntStream.range(1, times.length)
              .mapToLong(i -> times[i] - times[i - 1])
              .filter(distance -> distance > 0)
              .sorted()
              .toArray();
      if (distances.length + 1 < FEWEST_TIMES) {
        return new Reading(order, ticks, 0, 0);
      }
      long step = distances[(distances.length - 1) / 2];
      double steps = (double) (times[times.length - 1] - times[0]) / step;
      return new Reading(order, ticks, step, Math.min(1, distances.length / steps));
    }

    /** One month's days look like years if they are read in the wrong order, so years never win. */
    boolean regular() {
      return fill >= 0.5 && (order != DateOrder.YMD || step < 360 * Dates.DAY);
    }
  }

  private final Remarks remarks;
  private final String column;
  private final @Nullable DateOrder given;
  private final boolean lastIsFastest;

  /** The times before the first one that depends on the order. */
  private final LongStream.Builder plain = LongStream.builder();

  private final Map<DateOrder, LongStream.Builder> open = new EnumMap<>(DateOrder.class);
  private final List<DateOrder> orders = new ArrayList<>();
  private String example = "";
  private int exampleLine;
  private String proof = "";
  private int proofLine;

  DateOrders(String column, List<String> sample, @Nullable DateOrder given, Remarks remarks) {
    this.column = column;
    this.given = given;
    this.remarks = remarks;
    // In 24-01-15, 24-01-16 the last number changes fastest, so it may well be the day.
    List<String> brief =
        sample.stream().filter(t -> t.matches("\\d\\d[-/.]\\d\\d[-/.]\\d\\d(\\D.*)?")).toList();
    lastIsFastest =
        brief.stream().map(t -> t.substring(6, 8)).distinct().count()
            > brief.stream().map(t -> t.substring(0, 5)).distinct().count();
  }

  /** Reads a row's time, and returns whether it is valid in some order that is still open. */
  boolean add(Dates dates, String text, int line) {
    long tick = dates.parse(text, given == null ? DateOrder.DMY : given);
    if (open.isEmpty()) {
      if (given != null || !dates.ordered) {
        plain.add(tick);
        return tick != Dates.INVALID;
      }
      for (DateOrder order : DateOrder.values()) {
        orders.add(order);
        open.put(order, LongStream.builder());
      }
      example = text;
      exampleLine = line;
    }
    for (int i = orders.size() - 1; i >= 0; i--) {
      DateOrder order = orders.get(i);
      long time = dates.ordered ? dates.reordered(order) : tick;
      if (time != Dates.INVALID) {
        open.computeIfAbsent(order, unused -> LongStream.builder()).add(time);
      } else {
        open.remove(orders.remove(i));
        proof = order == DateOrder.YMD ? proof : text;
        proofLine = order == DateOrder.YMD ? proofLine : line;
      }
    }
    return !open.isEmpty();
  }

  /** Returns the time of each row. Call it once. */
  long[] finish() {
    long[] first = plain.build().toArray();
    if (open.isEmpty()) {
      return first;
    }
    List<Reading> readings = new ArrayList<>();
    open.forEach(
        (order, rest) -> {
          long[] ticks = LongStream.concat(Arrays.stream(first), rest.build()).toArray();
          if (readings.stream().noneMatch(other -> Arrays.equals(other.ticks(), ticks))) {
            readings.add(Reading.of(order, ticks));
          }
        });
    boolean dots =
        open.containsKey(DateOrder.DMY)
            && example.matches("\\d+\\.\\d+\\..*")
            && readings.removeIf(reading -> reading.order() == DateOrder.MDY);
    Reading chosen = choose(readings);
    if (dots && chosen.order() == DateOrder.DMY) {
      remarks.note(
          remarks.format("dates with dots are read day first; {date-order} mdy says otherwise"));
    }
    return chosen.ticks();
  }

  private Reading choose(List<Reading> readings) {
    Reading best = readings.stream().max(Comparator.comparing(Reading::fill)).orElseThrow();
    List<Reading> usual = readings.stream().filter(r -> r.order() != DateOrder.YMD).toList();
    // The year stands first too seldom for a tie with it to count, unless the dates hint at it.
    List<Reading> rivals = best.order() == DateOrder.YMD || lastIsFastest ? readings : usual;
    if (wins(best, rivals) && (rivals.size() > 1 || usual.isEmpty())) {
      return byGrid(best);
    }
    if (usual.isEmpty()) {
      throw Times.unreadable(remarks, column, proof, proofLine);
    }
    if (lastIsFastest && usual.size() < readings.size()) {
      throw doubt(" may have its year first or last; give {date-order} ymd, dmy or mdy");
    }
    if (usual.size() > 1) {
      return byGrid(
          usual.stream()
              .filter(reading -> wins(reading, usual))
              .findFirst()
              .orElseThrow(
                  () ->
                      doubt(" may have the day or the month first; give {date-order} dmy or mdy")));
    }
    if (proofLine > 0) {
      remarks.note(
          remarks.format(
              "dates have the %s first, as %s on line %d shows",
              usual.get(0).order() == DateOrder.MDY ? "month" : "day",
              Remarks.quote(proof),
              proofLine));
    }
    return usual.get(0);
  }

  private static boolean wins(Reading one, List<Reading> all) {
    return one.regular()
        && all.stream().allMatch(r -> r.order() == one.order() || 2 * r.fill() < one.fill());
  }

  private Reading byGrid(Reading reading) {
    remarks.note(
        remarks.format(
            "dates such as %s are read as %s, since only that order fills a regular grid;"
                + " {date-order} sets another",
            Remarks.quote(example), reading.order().name().toLowerCase(Locale.ROOT)));
    return reading;
  }

  private IllegalArgumentException doubt(String cause) {
    return remarks.error(exampleLine, column, Remarks.quote(example) + remarks.format(cause));
  }
}
