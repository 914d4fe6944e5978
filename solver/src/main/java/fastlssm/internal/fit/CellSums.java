package fastlssm.internal.fit;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.variables.Draw;
import fastlssm.internal.variables.Gaussians;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Sums the moments of one sequence's cells over the components that have a share in them. */
final class CellSums {
  /** A table asks for millions of variances, and a new sum for each would grow the heap. */
  private static final ThreadLocal<Variance> SCRATCH = ThreadLocal.withInitial(Variance::new);

  private final int sequence;
  private final Component[] means;
  private final Component[] variances;
  private final boolean levelled;

  CellSums(List<Component> components, int sequence) {
    this.sequence = sequence;
    means = components.stream().filter(c -> !c.isZero()).toArray(Component[]::new);
    variances = components.stream().filter(c -> !c.isIdle()).toArray(Component[]::new);
    levelled = components.stream().anyMatch(c -> !c.isIdle() && c.readsMean());
  }

  /** Returns a cell's mean on the model's scale. */
  double mean(int row, int step) {
    double sum = 0;
    for (int i = 0; i != means.length; i++) {
      sum += means[i].mean(sequence, row, step);
    }
    return sum;
  }

  /** Returns a cell's predictive variance, with or without the noise of a reading. */
  double variance(int row, int step, boolean noisy) {
    return variance(variances, row, step, levelled ? mean(row, step) : 0, noisy, SCRATCH.get());
  }

  private double variance(
      Component[] parts, int row, int step, double mean, boolean noisy, Variance sum) {
    sum.clear();
    sum.mean = mean;
    for (int i = 0; i != parts.length; i++) {
      parts[i].addVariance(sequence, row, step, sum);
    }
    return Math.max(0, sum.total() - (noisy ? 0 : sum.noise));
  }

  /**
   * Returns the estimates of the model's series over some steps. Each holds until the next is asked
   * for.
   */
  Function<Series, Gaussians> block(int from, int count) {

    Component[] quickMeans = over(means, from, count);
    Component[] quickVariances = over(variances, from, count);
    Variance sum = new Variance();
    double[] sums = new double[count];
    return series -> {
      Arrays.fill(sums, 0);
      for (Component part : quickMeans) {
        part.addMeans(sequence, series.row(), from, 1, sums);
      }
      return new SeriesBlock(this, quickVariances, series, from, sums, sum);
    };
  }

  private Component[] over(Component[] parts, int from, int count) {
    Component[] quick = new Component[parts.length];
    Arrays.setAll(quick, i -> parts[i].over(sequence, from, count));
    return quick;
  }

  /** One series in a block. */
  private record SeriesBlock(
      CellSums sums, Component[] parts, Series series, int from, double[] means, Variance sum)
      implements Gaussians {
    @Override
    public Transform transform() {
      return series.transform();
    }

    @Override
    public double mean(int step) {
      return means[step - from];
    }

    @Override
    public double variance(int step, boolean noisy) {
      return sums.variance(parts, series.row(), step, mean(step), noisy, sum);
    }

    @Override
    public double[] errors(Draw draw) {
      throw new IllegalStateException("a draw takes the whole series");
    }
  }
}
