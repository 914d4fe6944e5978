package fastlssm.internal.layers;

import fastlssm.StopReason;
import fastlssm.internal.em.Loop;
import fastlssm.internal.vb.Parameters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Records one search for checkpoints, and replays an earlier record.
 *
 * <p>A fit is deterministic, so one that goes on from a checkpoint simply runs again. Each
 * iteration that is on record returns its recorded bound at once, and the loop comes to the same
 * state. Only the first is computed: if its bound is the recorded one, then so are the data, the
 * options and all that was chosen.
 */
public final class Journal {
  /**
   * What a fit was asked to do about checkpoints.
   *
   * @param earlier the record of each start to go on from
   * @param interval the least time between two checkpoints
   * @param listener takes the record of each start so far
   */
  public record Request(
      List<StartRecord> earlier, Duration interval, Consumer<List<StartRecord>> listener) {
    /** No checkpoints. */
    public static final Request NONE =
        new Request(List.of(), Duration.ofDays(36_500), starts -> {});
  }

  /** Another back end, or another number of threads, changes a bound by less than this share. */
  private static final double AGREEMENT = 1e-7;

  private final Request request;
  private final List<StartRecord> starts;
  private long reported = System.nanoTime();
  private double readings;
  private int replayed;

  Journal(Request request) {
    this.request = request;
    starts = new ArrayList<>();
    for (StartRecord start : request.earlier) {
      starts.add(
          new StartRecord(
              start.parameters(),
              start.iterations(),
              Arrays.copyOf(start.scores(), 2 * start.iterations())));
    }
  }

  /** Runs the loop of one start. */
  Loop.Outcome<Parameters> run(
      Loop loop, Parameters first, Function<Parameters, Loop.Iterate<Parameters>> iteration) {
    int start = loop.restart() - 1;
    if (start == starts.size()) {
      starts.add(new StartRecord(first, 0, new double[0]));
    }
    int recorded = starts.get(start).iterations();
    if (start == 0 && recorded > 0) {
      verify(iteration.apply(first), starts.get(0));
    }
    replayed = 0;
    Loop.Outcome<Parameters> outcome =
        loop.run(
            Loop.Iterate.unscored(first),
            from -> {
              StartRecord now = starts.get(start);
              if (replayed < recorded) {
                int at = 2 * replayed++;
                return new Loop.Iterate<>(
                    now.parameters(), now.scores()[at], now.scores()[at + 1], readings);
              }
              Loop.Iterate<Parameters> next = iteration.apply(from);
              starts.set(start, now.plus(from, next));
              return next;
            },
            accepted -> {
              StartRecord now = starts.get(start);
              starts.set(start, new StartRecord(accepted.state(), now.iterations(), now.scores()));
              if (Duration.ofNanos(System.nanoTime() - reported).compareTo(request.interval) >= 0) {
                report();
              }
            });
    if (replayed < recorded && outcome.stop() != StopReason.CANCELLED) {
      throw new IllegalArgumentException(
          "the checkpoint is at iteration "
              + recorded
              + ", but with these options the fit ends at "
              + replayed);
    }
    return outcome;
  }

  /** Passes on the record so far. */
  void report() {
    request.listener.accept(List.copyOf(starts));
    reported = System.nanoTime();
  }

  private void verify(Loop.Iterate<Parameters> found, StartRecord record) {
    readings = found.readings();
    Parameters q = found.state();
    boolean sameShape =
        starts.stream()
            .map(StartRecord::parameters)
            .allMatch(
                p ->
                    p.dimension() == q.dimension()
                        && p.loadings().size() == q.loadings().size()
                        && p.joint() == q.joint());
    double expected = record.scores()[0];
    if (!sameShape
        || !(Math.abs(found.objective() - expected)
            <= AGREEMENT * (Math.abs(expected) + readings))) {
      throw new IllegalArgumentException(
          "the checkpoint is of a fit with other data or options: its first bound was "
              + expected
              + ", and this fit's is "
              + found.objective());
    }
  }
}
