package fastlssm.internal.variables;

import fastlssm.Transformation;
import fastlssm.internal.panel.Transform;
import java.util.Arrays;
import java.util.function.UnaryOperator;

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
  public Predictive with(UnaryOperator<Gaussians> standIn) {
    return new Level(standIn.apply(cells), range);
  }

  @Override
  public double mean(int step) {
    // The model is fitted to readings that already keep the bounds, so its mean needs no correction
    // for them.
    return range.clip(
        cells.transform().linear()
            ? cells.transform().inverse(cells.mean(step))
            : moments(step, true)[0]);
  }

  @Override
  public double deviation(int step, boolean noisy) {
    Transform transform = cells.transform();
    return transform.linear()
        ? Math.abs(transform.scale()) * Math.sqrt(cells.variance(step, noisy))
        : moments(step, noisy)[1];
  }

  /** Returns the mean and the standard deviation of a transformed series. */
  private double[] moments(int step, boolean noisy) {
    Transform transform = cells.transform();
    double centre = cells.mean(step);
    double spread = Math.sqrt(cells.variance(step, noisy));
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
    double spread = Math.copySign(Math.sqrt(cells.variance(step, true)), cells.transform().scale());
    return range.clip(cells.transform().inverse(cells.mean(step) + normal * spread));
  }

  @Override
  public double[] draw(Draw draw) {
    double[] path = cells.errors(draw);
    double sign = Math.signum(cells.transform().scale());
    Arrays.setAll(path, n -> quantile(n, sign * path[n]));
    return path;
  }
}
