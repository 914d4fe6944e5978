package fastlssm.data.internal.table;

import fastlssm.Panel;
import fastlssm.Timeline;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;

/** The regular steps that a table's times fall on, and the step of each row. */
public final class TimeGrid {
  private static final int MOST_STEPS = 20_000_000;

  private final ParsedTable table;
  private final LocalClock clock;
  private final int[] index;
  private final BitSet moved = new BitSet();
  private final int steps;
  private final Timeline timeline;
  private final String stepName;

  private TimeGrid(ParsedTable table, IntUnaryOperator series) {
    this.table = table;
    String given = table.options.step;
    boolean calendar = table.times.calendar();
    long[] distances = distances(table.ticks, series);
    clock = LocalClock.of(table, distances);
    distances = clock.ticks() == table.ticks ? distances : distances(clock.ticks(), series);
    boolean monthly = calendar && (given == null ? monthly(distances) : Steps.months(given) > 0);
    long[] ticks =
        monthly ? Arrays.stream(clock.ticks()).map(TimeGrid::month).toArray() : clock.ticks();
    distances = monthly ? distances(ticks, series) : distances;
    long step;
    if (given != null) {
      step = monthly ? Steps.months(given) : Steps.ticks(given, table.times);
    } else if (distances.length == 0) {
      step = Steps.ticks(calendar ? "1d" : "1", table.times);
    } else {
      step = Steps.choose(distances, calendar && !monthly);
    }
    if (step <= 0 || (monthly && step > 12_000)) {
      throw table.remarks.errorf(
          "{step} %s is not valid here; give one such as %s",
          given, calendar ? "30s, 10min, 1h, 1d, 1w, 3mo or 1y" : "1 or 0.5");
    }
    stepName = monthly ? step + "mo" : Steps.describe(step, table.times);
    long[] phases = Arrays.stream(ticks).map(tick -> Math.floorMod(tick, step)).toArray();
    long usual = Steps.commonest(phases);
    double share = Steps.share(phases, p -> p == usual);
    long phase = share > (given == null ? 0.3 : 0.6) ? usual : 0;
    long[] places = new long[ticks.length];
    for (int row = 0; row < ticks.length; row++) {
      // With a step that the user chose, a row goes to the step at or before it, as in a daily
      // mean.
      places[row] = Math.floorDiv(ticks[row] - phase + (given == null ? step / 2 : 0), step);
      moved.set(row, phases[row] != phase);
    }
    long[] sorted = Arrays.stream(places).sorted().toArray();
    steps = check(places, sorted);
    index = Arrays.stream(places).mapToInt(place -> (int) (place - sorted[0])).toArray();
    timeline = timeline(sorted[0] * step + phase, step, monthly);
    if (!moved.isEmpty()) {
      table.remarks.warnf(
          "moved %s onto the grid of %s, first on line %d; {step} sets another grid",
          Remarks.count(moved.cardinality(), "row"), stepName, table.line(moved.nextSetBit(0)));
    }
  }

  /**
   * Finds the grid of a table.
   *
   * @param series a number from 0 for each row's series; the step is judged within a series
   */
  public static TimeGrid of(ParsedTable table, IntUnaryOperator series) {
    return new TimeGrid(table, series);
  }

  private static long[] distances(long[] ticks, IntUnaryOperator series) {
    List<LongStream.Builder> groups = new ArrayList<>();
    for (int row = 0; row < ticks.length; row++) {
      int group = series.applyAsInt(row);
      while (groups.size() <= group) {
        groups.add(LongStream.builder());
      }
      groups.get(group).add(ticks[row]);
    }
    LongStream.Builder distances = LongStream.builder();
    for (LongStream.Builder group : groups) {
      long[] times = group.build().sorted().toArray();
      for (int i = 1; i < times.length; i++) {
        if (times[i] > times[i - 1]) {
          distances.add(times[i] - times[i - 1]);
        }
      }
    }
    long[] all = distances.build().toArray();
    return all.length == 0 && groups.size() > 1 ? distances(ticks, row -> 0) : all;
  }

  private static boolean monthly(long[] distances) {
    double month = 30.44 * Dates.DAY;
    return distances.length > 0
        && Steps.share(distances, d -> d == distances[0] && d % (7 * Dates.DAY) == 0)
            < (distances.length > 1 ? 1 : 2)
        && Steps.share(
                distances,
                d -> d > month / 2 && Math.abs(d - month * Math.rint(d / month)) < 4.0 * Dates.DAY)
            >= 0.9
        && Steps.share(distances, d -> d == 28 * Dates.DAY) <= (distances.length > 2 ? 0.5 : 1);
  }

  private static LocalDate date(long tick) {
    return LocalDate.ofEpochDay(Math.floorDiv(tick, Dates.DAY));
  }

  private static long month(long tick) {
    LocalDate date = date(tick);
    return 12L * date.getYear() + date.getMonthValue() - 1;
  }

  private Timeline timeline(long start, long step, boolean monthly) {
    if (monthly) {
      List<LocalDate> dates = Arrays.stream(clock.ticks()).mapToObj(TimeGrid::date).toList();
      int day =
          dates.stream().allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth())
              ? 31
              : (int) Steps.commonest(dates.stream().mapToLong(LocalDate::getDayOfMonth).toArray());
      for (int row = 0; row < dates.size(); row++) {
        LocalDate date = dates.get(row);
        if (date.getDayOfMonth() != Math.min(day, date.lengthOfMonth())) {
          moved.set(row);
        }
      }
      return new Timeline.Months(YearMonth.of(0, 1).plusMonths(start), day, (int) step);
    }
    int scale = table.times.scale;
    return table.times.calendar()
        ? new Timeline.Clock(
            LocalDateTime.of(1970, 1, 1, 0, 0).plus(start, ChronoUnit.MICROS),
            Duration.of(step, ChronoUnit.MICROS))
        : new Timeline.Numbers(BigDecimal.valueOf(start, scale), BigDecimal.valueOf(step, scale));
  }

  /** Returns the number of steps, unless a stray time would make it absurd. */
  private int check(long[] places, long[] sorted) {
    long widest = 0;
    int after = 0;
    long used = 1;
    for (int i = 1; i < sorted.length; i++) {
      used += sorted[i] > sorted[i - 1] ? 1 : 0;
      if (sorted[i] - sorted[i - 1] > widest) {
        widest = sorted[i] - sorted[i - 1];
        after = i;
      }
    }
    long span = sorted[sorted.length - 1] - sorted[0] + 1;
    long stray = sorted[2 * after < sorted.length ? Math.max(0, after - 1) : after];
    int row = 0;
    while (places[row] != stray) {
      row++;
    }
    String gap = "this time is " + widest + " steps of " + stepName + " from the others";
    boolean alone = Math.min(after, sorted.length - after) <= 2;
    boolean absurd = widest > (alone ? Math.max(300, used / 2) : Math.max(10_000, 20 * used));
    if (absurd && table.options.step == null) {
      throw table.remarks.error(
          table.line(row),
          table.times.name,
          table.remarks.format("%s; correct it, or confirm with {step} %s", gap, stepName));
    }
    if (span > MOST_STEPS) {
      throw table.remarks.error(
          table.line(row),
          table.times.name,
          table.remarks.format(
              "%s, and %d steps exceed the limit of %d; give a longer {step}",
              gap, span, MOST_STEPS));
    }
    if (widest > Math.max(50, used)) {
      table.remarks.warn("line " + table.line(row) + ": " + gap);
    }
    if (span > used) {
      table.remarks.note("steps without a row are gaps: " + (span - used) + " of " + span);
    }
    return (int) span;
  }

  /** Returns the times of the steps. */
  public Timeline timeline() {
    return timeline;
  }

  /** Returns a panel of these steps with their times, and with the file's local clock. */
  Panel timed(Panel panel) {
    Panel timed = panel.withTimeline(timeline);
    ZoneRules rules = clock.rules();
    return rules == null ? timed : timed.withLocalClock(rules);
  }

  /** Returns the number of steps. */
  public int steps() {
    return steps;
  }

  /** Returns a row's step, from 0. */
  public int step(int row) {
    return index[row];
  }

  /** Returns whether a row's time is not exactly its step's. */
  public boolean moved(int row) {
    return moved.get(row);
  }

  /** Describes the grid, for a note. */
  public String describe() {
    return table.remarks.format(
        "%s of %s from %s to %s",
        Remarks.count(steps, "step"), stepName, timeline.label(0), timeline.label(steps - 1));
  }
}
