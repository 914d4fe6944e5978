package fastlssm.internal.layers;

import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The readings on the model's scale, less the components found so far. The subtraction waits until
 * a layer asks for the values, and the plain model reads the panel's own arrays.
 */
public final class Remainder {
  /** About so many rows go through so many steps together. */
  private static final int GROUP = 6;

  private static final int STRETCH = 512;

  private final Plan plan;
  private final Sequences data;
  private final List<Series> series;
  private final List<Component> components = new ArrayList<>();
  private final double[][][] given;
  private double[][][] values;
  private boolean copied;
  private boolean spoilt;
  private int removed;

  /** Starts from the readings. The data must hold the given series, in their order. */
  public Remainder(Plan plan, Sequences data, List<Series> series) {
    this.plan = plan;
    this.data = data;
    this.series = Series.rows(series);
    given = data.columns(this.series);
    values = data.columns(this.series);
  }

  /** Returns what the work on these data runs on. */
  public Plan plan() {
    return plan;
  }

  /** Returns the data. */
  public Sequences data() {
    return data;
  }

  /** Returns the components found so far. */
  public List<Component> components() {
    return List.copyOf(components);
  }

  /** Records a component, which later layers then do not see. */
  public void subtract(Component component) {
    components.add(component);
  }

  /** Returns whether nothing has been subtracted. */
  boolean isScaledOnly() {
    return components.stream().allMatch(Component::isZero);
  }

  /** Returns the values by sequence, row of C and step, with NaN for a gap. Do not change them. */
  public double[][][] values() {
    boolean asGiven =
        series.stream().allMatch(s -> s.transform().equals(Transform.IDENTITY)) && isScaledOnly();
    return asGiven && !spoilt ? values : current();
  }

  /** Returns the values row by row, as the smoother reads them. Scaling alone needs no copy. */
  public Readings readings() {
    boolean scaling = isScaledOnly();
    double[][][] columns = scaling ? given : values();
    Transform[] transforms = series.stream().map(Series::transform).toArray(Transform[]::new);
    return new Readings() {
      @Override
      public int series() {
        return series.size();
      }

      @Override
      public int[] lengths() {
        return data.lengths();
      }

      @Override
      public void read(int sequence, int step, double[] row) {
        double[][] own = columns[sequence];
        for (int m = 0; m < own.length; m++) {
          row[m] = scaling ? transforms[m].forward(own[m][step]) : own[m][step];
        }
      }
    };
  }

  /** Returns the values for the caller to keep and change. */
  public double[][][] take() {
    double[][][] taken = current();
    release();
    return taken;
  }

  /** Lets go of the values, which are worked out again if they are asked for. */
  void release() {
    values = data.columns(series);
    copied = false;
    removed = 0;
  }

  /** Returns the values for the caller to change until they are next asked for. */
  double[][][] borrow() {
    double[][][] lent = current();
    spoilt = true;
    removed = 0;
    return lent;
  }

  private double[][][] current() {
    List<Component> pending = components.subList(removed, components.size());
    forEachGroup(
        (first, end) -> {
          for (int s = 0; s < values.length; s++) {
            for (int row = first; row < end && (!copied || spoilt); row++) {
              values[s][row] = copied ? values[s][row] : new double[given[s][row].length];
              series.get(row).transform().forward(given[s][row], values[s][row]);
            }
            remove(pending, s, first, Arrays.copyOfRange(values[s], first, end));
          }
        });
    copied = true;
    spoilt = false;
    removed = components.size();
    return values;
  }

  /** Takes a row of C with its pieces, one for each sequence. */
  interface Anomalies {
    void take(int row, List<double[]> pieces);
  }

  /** Hands each series, less the layers before the latent states, to one of the plan's threads. */
  void forEachAnomalies(Anomalies taker) {
    List<Component> fixed =
        components.stream().takeWhile(c -> !(c instanceof StateLayer.Posterior)).toList();
    forEachGroup(
        (first, end) -> {
          double[][][] group = new double[given.length][end - first][];
          for (int s = 0; s < group.length; s++) {
            for (int row = first; row < end; row++) {
              group[s][row - first] = series.get(row).transform().forward(given[s][row]);
            }
            remove(fixed, s, first, group[s]);
          }
          for (int row = first; row < end; row++) {
            int i = row - first;
            taker.take(row, Arrays.stream(group).map(rows -> rows[i]).toList());
          }
        });
  }

  /** Returns a copy of one series' pieces on the model's scale, with nothing subtracted. */
  List<double[]> scaled(int row) {
    return Arrays.stream(given)
        .map(rows -> series.get(row).transform().forward(rows[row]))
        .toList();
  }

  private interface Group {
    void take(int first, int end);
  }

  /** Deals the rows out in groups, as many for each thread. */
  private void forEachGroup(Group group) {
    int rows = series.size();
    int groups = plan.threads() * (1 + rows / (GROUP * plan.threads()));
    plan.forEach(
        groups,
        g -> group.take((int) ((long) rows * g / groups), (int) (rows * (g + 1L) / groups)));
  }

  /** Goes a stretch at a time, so that what the rows share is read from memory only once. */
  private static void remove(List<Component> parts, int sequence, int first, double[][] rows) {
    Component[] used = parts.stream().filter(part -> !part.isZero()).toArray(Component[]::new);
    int steps = rows.length == 0 || used.length == 0 ? 0 : rows[0].length;
    for (int from = 0; from < steps; from += STRETCH) {
      double[] stretch = new double[Math.min(STRETCH, steps - from)];
      Component[] quick = new Component[used.length];
      for (int k = 0; k < used.length; k++) {
        quick[k] = used[k].over(sequence, from, stretch.length);
      }
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(rows[i], from, stretch, 0, stretch.length);
        for (Component part : quick) {
          part.addMeans(sequence, first + i, from, -1, stretch);
        }
        System.arraycopy(stretch, 0, rows[i], from, stretch.length);
      }
    }
  }
}
