package fastlssm.internal.fit;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.variables.CellBlock;
import java.util.Arrays;
import java.util.List;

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

  /** Returns the moments over some steps. */
  CellBlock block(int from, int count) {
    return new Block(from, count);
  }

  private final class Block implements CellBlock {
    private final int from;
    private final Component[] meanParts;
    private final Component[] varianceParts;
    private final double[] sums;
    private final double[] spreads;
    private final Variance sum = new Variance();

    /** The row whose means {@link #sums} holds. */
    private int summed = -1;

    @SuppressWarnings("ReferenceEquality") // A component in both lists is prepared once.
    Block(int from, int count) {
      this.from = from;
      meanParts = new Component[means.length];
      varianceParts = variances.clone();
      for (int i = 0; i < means.length; i++) {
        meanParts[i] = means[i].over(sequence, from, count);
        for (int j = 0; j < variances.length; j++) {
          varianceParts[j] = variances[j] == means[i] ? meanParts[i] : varianceParts[j];
        }
      }
      sums = new double[count];
      spreads = new double[count];
    }

    @Override
    public int from() {
      return from;
    }

    @Override
    public double[] means(int row) {
      if (row != summed) {
        Arrays.fill(sums, 0);
        for (Component part : meanParts) {
          part.addMeans(sequence, row, from, 1, sums);
        }
        summed = row;
      }
      return sums;
    }

    @Override
    public double[] variances(int row, int[] places, int count) {
      double[] levels = levelled ? means(row) : sums;
      for (int i = 0; i != count; i++) {
        int n = places[i];
        spreads[n] = variance(varianceParts, row, from + n, levels[n], true, sum);
      }
      return spreads;
    }
  }
}
