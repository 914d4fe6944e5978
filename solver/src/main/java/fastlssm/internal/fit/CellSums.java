package fastlssm.internal.fit;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Variance;
import java.util.List;

/** Sums a cell's moments over only those components that have a share in them. Immutable. */
final class CellSums {
  /** A table asks for millions of variances, and a new sum for each would grow the heap. */
  private static final ThreadLocal<Variance> SCRATCH = ThreadLocal.withInitial(Variance::new);

  private final Component[] means;
  private final Component[] variances;
  private final boolean levelled;

  CellSums(List<Component> components) {
    means = components.stream().filter(c -> !c.isZero()).toArray(Component[]::new);
    variances = components.stream().filter(c -> !c.isIdle()).toArray(Component[]::new);
    levelled = components.stream().anyMatch(c -> !c.isIdle() && c.readsMean());
  }

  /** Returns a cell's mean on the model's scale. */
  double mean(int sequence, int row, int step) {
    double sum = 0;
    for (int i = 0; i != means.length; i++) {
      sum += means[i].mean(sequence, row, step);
    }
    return sum;
  }

  /** Returns a cell's predictive variance, with or without the noise of a reading. */
  double variance(int sequence, int row, int step, boolean noisy) {
    Variance sum = SCRATCH.get();
    sum.clear();
    for (int i = 0; i != variances.length; i++) {
      sum.mean += levelled ? variances[i].mean(sequence, row, step) : 0;
      variances[i].addVariance(sequence, row, step, sum);
    }
    return Math.max(0, sum.total() - (noisy ? 0 : sum.noise));
  }
}
