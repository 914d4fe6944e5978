package fastlssm.internal.variables;

import fastlssm.Transformation;
import fastlssm.internal.panel.Transform;
import java.util.Arrays;

/**
 * A series that the model sees as it is, apart from its transform.
 *
 * @param cells its estimates on the model's scale
 * @param range the bounds that every estimate keeps
 */
record Level(Gaussians cells, Range range) implements Predictive {
  /** The nodes and weights of five-point Gauss-Hermite quadrature. */
  private static final double[] NODES = {
    -2.856970013872806, -1.355626179974266, 0, 1.355626179974266, 2.856970013872806
  };

  private static final double[] WEIGHTS = {
    0.011257411327721, 0.222075922005613, 8.0 / 15, 0.222075922005613, 0.011257411327721
  };

  @Override
  public double mean(int step) {
    double centre = cells.mean(step);
    return mean(
        cells.transform(), centre, cells.transform().linear() ? 0 : cells.variance(step, true));
  }

  /**
   * The model is fitted to readings that already keep the bounds, so its mean needs no correction
   * for them.
   */
  private double mean(Transform transform, double centre, double variance) {
    return range.clip(
        transform.linear() ? transform.inverse(centre) : moments(centre, variance)[0]);
  }

  @Override
  public double deviation(int step, boolean noisy) {
    double centre = cells.transform().linear() ? 0 : cells.mean(step);
    return deviation(cells.transform(), centre, cells.variance(step, noisy));
  }

  private double deviation(Transform transform, double centre, double variance) {
    return transform.linear()
        ? Math.abs(transform.scale()) * Math.sqrt(variance)
        : moments(centre, variance)[1];
  }

  @Override
  public void estimate(CellBlock block, boolean errors, int[] places, int count, double[] out) {
    int row = cells.row();
    if (row < 0) {
      Predictive.super.estimate(block, errors, places, count, out);
      return;
    }
    // A linear transform reads only one of the two moments, so any array stands for the other.
    Transform transform = cells.transform();
    double[] means = errors && transform.linear() ? out : block.means(row);
    double[] variances = !errors && transform.linear() ? out : block.variances(row, places, count);
    for (int i = 0; i != count; i++) {
      int n = places[i];
      out[n] =
          errors
              ? deviation(transform, means[n], variances[n])
              : mean(transform, means[n], variances[n]);
    }
  }

  /** Returns the mean and the standard deviation of a transformed series. */
  private double[] moments(double centre, double variance) {
    Transform transform = cells.transform();
    double spread = Math.sqrt(variance);
    // Past a factor of e, a log-normal's mean is set by a tail that no reading has confirmed.
    double trusted =
        transform.kind() == Transformation.LOG
            ? Math.min(spread, 1 / Math.abs(transform.scale()))
            : spread;
    double median = transform.inverse(centre);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < NODES.length; i++) {
      double y = transform.inverse(centre + trusted * NODES[i]);
      sum += WEIGHTS[i] * range.clip(y);
      squares += WEIGHTS[i] * (y - median) * (y - median);
    }
    return new double[] {sum, Math.sqrt(squares) * (trusted < spread ? spread / trusted : 1)};
  }

  @Override
  public double quantile(int step, double normal) {
    return reading(cells.mean(step) + normal * spread(step));
  }

  @Override
  public double[] interval(int step, double normal) {
    double centre = cells.mean(step);
    double reach = normal * spread(step);
    return new double[] {reading(centre - reach), reading(centre + reach)};
  }

  private double spread(int step) {
    return Math.copySign(Math.sqrt(cells.variance(step, true)), cells.transform().scale());
  }

  private double reading(double z) {
    return range.clip(cells.transform().inverse(z));
  }

  @Override
  public double[] draw(Draw draw) {
    double[] path = cells.errors(draw);
    double sign = Math.signum(cells.transform().scale());
    Arrays.setAll(path, n -> quantile(n, sign * path[n]));
    return path;
  }
}
