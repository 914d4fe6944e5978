package fastlssm.data.internal.table;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of times that have an offset from UTC. Rows that keep to the local calendar, such as
 * one at each midnight, stay on it. Others go to UTC, where no hour is skipped or repeated.
 *
 * @param ticks the time of each row, as it goes onto the grid
 * @param rules the offsets that were taken off; null if none were, or they are of several clocks
 */
record LocalClock(long[] ticks, @Nullable ZoneRules rules) {
  private static final long HOUR = 3600 * Dates.SECOND;

  /** Offsets that change back sooner than this are those of different places. */
  private static final long SHORTEST_SEASON = 7 * Dates.DAY;

  /** Settles a table's times, given the distances between neighbouring rows in UTC. */
  static LocalClock of(ParsedTable table, long[] distances) {
    long[] utc = table.ticks;
    long[] offsets = table.offsets;
    if (offsets.length == 0) {
      return new LocalClock(utc, null);
    }
    boolean shifted = Arrays.stream(offsets).anyMatch(offset -> offset != 0);
    long[] local = new long[utc.length];
    Arrays.setAll(local, row -> utc[row] + offsets[row]);
    if (shifted && keepsToCalendar(table, local, distances)) {
      table.remarks.note("the rows follow the local calendar, so their offsets are dropped");
      return new LocalClock(local, null);
    }
    table.remarks.note("times with an offset are converted to UTC");
    ZoneRules rules = shifted ? rules(utc, offsets) : null;
    if (shifted && rules == null) {
      table.remarks.note("the offsets are not those of one local clock, so cycles follow UTC");
    }
    return new LocalClock(utc, rules);
  }

  private static boolean keepsToCalendar(ParsedTable table, long[] local, long[] distances) {
    String given = table.options.step;
    long step;
    if (given != null) {
      step = Steps.months(given) > 0 ? Dates.DAY : Steps.ticks(given, table.times);
    } else {
      step = distances.length == 0 ? Dates.DAY : Steps.choose(distances, true);
    }
    // The day on which the clocks go forward has 23 hours.
    if (step >= Dates.DAY - HOUR) {
      return given != null || onGrid(local, Dates.DAY) >= onGrid(table.ticks, Dates.DAY);
    }
    return step > 0 && onGrid(local, step) > Math.max(0.9, onGrid(table.ticks, step));
  }

  /** Returns the share of the times that lie on one grid. */
  private static double onGrid(long[] ticks, long step) {
    long[] phases = Arrays.stream(ticks).map(tick -> Math.floorMod(tick, step)).toArray();
    long usual = Steps.commonest(phases);
    return Steps.share(phases, phase -> phase == usual);
  }

  /** Returns a clock that changes at each first row with a new offset, if one clock can. */
  private static @Nullable ZoneRules rules(long[] utc, long[] offsets) {
    if (Arrays.stream(offsets).anyMatch(offset -> Math.abs(offset) > 18 * HOUR)) {
      return null;
    }
    List<Integer> rows =
        IntStream.range(0, utc.length)
            .boxed()
            .sorted(Comparator.comparingLong(row -> utc[row]))
            .toList();
    ZoneOffset first = zone(offsets[rows.get(0)]);
    List<ZoneOffsetTransition> changes = new ArrayList<>();
    long earliest = Long.MIN_VALUE;
    for (int i = 1; i < rows.size(); i++) {
      int before = rows.get(i - 1);
      int row = rows.get(i);
      if (offsets[row] != offsets[before]) {
        if (utc[row] < earliest || utc[row] == utc[before]) {
          return null;
        }
        earliest = utc[row] + SHORTEST_SEASON;
        ZoneOffset old = zone(offsets[before]);
        LocalDateTime at =
            LocalDateTime.ofEpochSecond(Math.floorDiv(utc[row], Dates.SECOND), 0, old);
        changes.add(ZoneOffsetTransition.of(at, old, zone(offsets[row])));
      }
    }
    return ZoneRules.of(first, first, List.of(), changes, List.of());
  }

  private static ZoneOffset zone(long offset) {
    return ZoneOffset.ofTotalSeconds((int) (offset / Dates.SECOND));
  }
}
