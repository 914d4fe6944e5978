package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The offsets of a local clock from UTC.
 *
 * @param changes when the offset changes, in days since 1970, in order
 * @param offsets in days: the one before the first change, then the one after each
 */
public record UtcOffsets(double[] changes, double[] offsets) {
  /** A clock that is not shifted. */
  public static final UtcOffsets NONE = new UtcOffsets(new double[0], new double[1]);

  private static final double DAY = 86_400;

  /** Changes this many days past a panel's end are kept, for forecasts. */
  private static final double AHEAD = 3653;

  /** Returns the offsets that a zone has over some steps of a timeline in UTC, and after them. */
  public static UtcOffsets of(ZoneRules rules, Timeline timeline, int steps) {
    Instant start = Instant.ofEpochSecond((long) Math.floor(timeline.position(0) * DAY));
    DoubleStream.Builder changes = DoubleStream.builder();
    DoubleStream.Builder offsets = DoubleStream.builder();
    offsets.add(rules.getOffset(start).getTotalSeconds() / DAY);
    ZoneOffsetTransition next = rules.nextTransition(start);
    while (next != null && (double) next.toEpochSecond() / DAY < timeline.position(steps) + AHEAD) {
      // A millisecond early, so that rounding cannot put the step of the change before it.
      changes.add(((double) next.toEpochSecond() - 1e-3) / DAY);
      offsets.add(next.getOffsetAfter().getTotalSeconds() / DAY);
      next = rules.nextTransition(next.getInstant());
    }
    return new UtcOffsets(changes.build().toArray(), offsets.build().toArray());
  }

  /** Returns the offset at a time, both in days. */
  public double at(double position) {
    return offsets[changesBefore(position)];
  }

  /** Returns the number of changes up to a time. */
  public int changesBefore(double position) {
    int found = Arrays.binarySearch(changes, position);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
