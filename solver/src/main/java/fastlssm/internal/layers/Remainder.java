package fastlssm.internal.layers;

import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;

/**
 * The readings on the model's scale, less the components found so far. The subtraction waits until
 * a layer asks for the values, and the plain model reads the panel's own arrays.
 */
public final class Remainder {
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

  /** Returns the values row by row, as the smoother reads them. */
  public Readings readings() {
    double[][][] columns = values();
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
        for (int m = 0; m < columns[sequence].length; m++) {
          row[m] = columns[sequence][m][step];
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
    plan.forEach(
        series.size(),
        row -> {
          for (int s = 0; s < values.length; s++) {
            if (!copied) {
              values[s][row] = scaled(s, row);
            } else if (spoilt) {
              System.arraycopy(scaled(s, row), 0, values[s][row], 0, values[s][row].length);
            }
            for (Component component : components.subList(removed, components.size())) {
              component.remove(s, row, values[s][row]);
            }
          }
        });
    copied = true;
    spoilt = false;
    removed = components.size();
    return values;
  }

  /** Returns a copy of one series on the model's scale, with nothing subtracted. */
  double[] scaled(int sequence, int row) {
    return series.get(row).transform().forward(given[sequence][row]);
  }

  /** Returns a copy of one series less the layers that come before the latent states. */
  double[] anomalies(int sequence, int row) {
    double[] z = scaled(sequence, row);
    for (int i = 0; !(components.get(i) instanceof StateLayer.Posterior); i++) {
      components.get(i).remove(sequence, row, z);
    }
    return z;
  }
}
