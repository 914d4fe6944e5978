package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The known inputs of a {@link Frame}, which explain its series and are not estimated.
 *
 * @param columns each input's values by name and step, with NaN for a gap; never changed
 */
public record Inputs(Map<String, double[]> columns) {
  /** No inputs. */
  public static final Inputs NONE = new Inputs(Map.of());

  /** A value this many median deviations from its input's median is unusual. */
  private static final double UNUSUAL = 5;

  /** Returns one input's values. */
  public double[] column(String name) {
    return Objects.requireNonNull(columns.get(name), name);
  }

  Inputs slice(int from, int count) {
    Map<String, double[]> part = new LinkedHashMap<>();
    columns.forEach((name, x) -> part.put(name, Arrays.copyOfRange(x, from, from + count)));
    return new Inputs(part);
  }

  /** Returns a frame with the named columns as its inputs, and the rest as its series. */
  public static Frame separated(Frame frame, List<String> names) {
    if (frame.inputs().columns.keySet().containsAll(names)) {
      return frame;
    }
    Map<String, double[]> found = new LinkedHashMap<>();
    for (String name : names) {
      int m = frame.names().indexOf(name);
      if (m < 0) {
        throw new IllegalArgumentException("the data have no column for the input '" + name + "'");
      }
      found.put(name, frame.columns()[m]);
    }
    int[] rest =
        IntStream.range(0, frame.names().size())
            .filter(m -> !found.containsKey(frame.names().get(m)))
            .toArray();
    if (rest.length == 0) {
      throw new IllegalArgumentException("every column is an input, so there is no series");
    }
    return frame
        .with(
            Arrays.stream(rest).mapToObj(m -> frame.columns()[m]).toArray(double[][]::new),
            Arrays.stream(rest).mapToObj(frame.names()::get).toList())
        .with(new Inputs(found));
  }

  /**
   * Looks up the named inputs at each step of a forecast, and refuses to go without any.
   *
   * @param given a table of inputs, which may hold other times and columns too
   */
  public static Inputs future(List<String> names, Frame given, Timeline future, int steps) {
    if (names.isEmpty()) {
      return NONE;
    }
    // Rows with no times of their own start with the forecast, unless they may be the history's.
    boolean untimed =
        given.timeline().equals(Timeline.STEPS)
            && (!(future instanceof Timeline.Numbers)
                || given.steps() == steps
                || given.steps() < future.position(0) - 1);
    Map<Object, Integer> rows = new HashMap<>();
    for (int n = 0; n < given.steps(); n++) {
      rows.put(time(untimed ? future : given.timeline(), n), n);
    }
    Map<String, double[]> found = new LinkedHashMap<>();
    for (String name : names) {
      int m = given.names().indexOf(name);
      double[] x = new double[steps];
      for (int h = 0; h < steps; h++) {
        Integer row = rows.get(time(future, h));
        x[h] = m < 0 || row == null ? Double.NaN : given.columns()[m][row];
        if (Double.isNaN(x[h])) {
          throw new IllegalArgumentException(
              "the input '%s' has no value at %s; the forecast needs one at each step from %s to %s"
                  .formatted(name, future.label(h), future.label(0), future.label(steps - 1)));
        }
      }
      found.put(name, x);
    }
    return new Inputs(found);
  }

  private static Object time(Timeline timeline, int step) {
    if (timeline instanceof Timeline.Clock clock) {
      return clock.at(step);
    }
    return timeline instanceof Timeline.Months months ? months.at(step) : timeline.label(step);
  }

  /** Returns a warning for each input that has gaps. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    columns.forEach(
        (name, x) -> {
          long gaps = Arrays.stream(x).filter(Double::isNaN).count();
          if (gaps > 0) {
            warnings.add(
                "the input '"
                    + name
                    + "' is missing at "
                    + gaps
                    + " of "
                    + x.length
                    + " steps; it is interpolated there, and the error bars are wider");
          }
        });
    return warnings;
  }

  /** Returns the steps at which some input is far from its usual value, as a flag that is set. */
  public BitSet unusual() {
    BitSet steps = new BitSet();
    for (double[] x : columns.values()) {
      double usual = median(x);
      double spread = median(Arrays.stream(x).map(v -> Math.abs(v - usual)).toArray());
      IntStream.range(0, x.length)
          .filter(n -> Math.abs(x[n] - usual) > UNUSUAL * spread)
          .forEach(steps::set);
    }
    return steps;
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
