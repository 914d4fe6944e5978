package fastlssm.data.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Collects the names of time zones, such as CET and CEST, that rows carry. Names are not unique
 * across the world, so they move the times only where a table has several, as at a clock change.
 */
final class ZoneNames {
  /** Stands for the offset of a row that names no zone. */
  static final long NONE = Long.MIN_VALUE;

  private static final Map<String, Long> OFFSETS = new HashMap<>();

  static {
    String hours =
        "utc gmt wet=0,bst west cet mez=1,cest mesz eet sast=2,eest msk=3,awst hkt sgt=8,jst kst=9,"
            + "acst=9.5,aest=10,acdt=10.5,aedt=11,nzst=12,nzdt=13,ndt=-2.5,adt brt=-3,nst=-3.5,"
            + "ast edt=-4,est cdt=-5,cst mdt=-6,mst pdt=-7,pst akdt=-8,akst hdt=-9,hst=-10";
    for (String entry : hours.split(",", -1)) {
      String[] sides = entry.split("=", -1);
      for (String name : sides[0].split(" ", -1)) {
        OFFSETS.put(name, Math.round(Double.parseDouble(sides[1]) * 3600) * Dates.SECOND);
      }
    }
  }

  private final LongStream.Builder named = LongStream.builder();
  private int rows;

  /** Returns the offset from UTC that a name stands for, or {@link #NONE}. */
  static long offset(String name) {
    return OFFSETS.getOrDefault(name.toLowerCase(Locale.ROOT), NONE);
  }

  /** Records the offset that a row names. Rows count from 0, and come in order. */
  void add(int row, long offset) {
    if (offset != NONE) {
      for (; rows < row; rows++) {
        named.add(NONE);
      }
      named.add(offset);
      rows++;
    }
  }

  /**
   * Moves local times to UTC and returns their offsets, or none if they stay. A row without a name
   * is in the zone of the latest time before it that has one, or else of the first. Call it once.
   */
  long[] convert(long[] ticks) {
    long[] known = named.build().toArray();
    if (Arrays.stream(known).filter(offset -> offset != NONE).distinct().count() < 2) {
      return new long[0];
    }
    long[] offsets = Arrays.copyOf(known, ticks.length);
    Arrays.fill(offsets, known.length, offsets.length, NONE);
    NavigableMap<Long, Long> zones = new TreeMap<>();
    long earliest = Long.MAX_VALUE;
    if (Arrays.stream(offsets).anyMatch(offset -> offset == NONE)) {
      for (int row = 0; row < known.length; row++) {
        if (known[row] != NONE) {
          // Of two equal local times, the later one has the smaller offset.
          zones.merge(ticks[row], known[row], Math::min);
          if (ticks[row] - known[row] < earliest) {
            earliest = ticks[row] - known[row];
            zones.put(Long.MIN_VALUE, known[row]);
          }
        }
      }
    }
    for (int row = 0; row < ticks.length; row++) {
      if (offsets[row] == NONE) {
        offsets[row] = Objects.requireNonNull(zones.lowerEntry(ticks[row])).getValue();
      }
      ticks[row] -= offsets[row];
    }
    return offsets;
  }
}
