package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.series.Regressors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The posterior mean and variance of one series' signal cᵀx, at any state. */
public final class Projection {
  private final int d;
  private final double[] mean;

  /**
   * ⟨ccᵀ⟩ and then Σ_c. Both are packed, with the entries off the diagonal doubled, so that a trace
   * is one dot product.
   */
  private final double[] forms;

  /** Prepares one row of C. */
  public Projection(GaussianRows loading) {
    d = loading.d();
    mean = loading.mean();
    forms = new double[2 * Packed.size(d)];
    fold(loading.gram(), 0);
    fold(loading.covariance(), Packed.size(d));
  }

  private void fold(double[] square, int to) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        forms[to + Packed.index(i, j)] += square[i * d + j];
      }
    }
  }

  /** Returns ⟨c⟩ᵀμ. */
  public double mean(Marginals states, int state) {
    double[] mu = states.means();
    double sum = 0;
    for (int i = 0; i < d; i++) {
      sum += mean[i] * mu[state * d + i];
    }
    return sum;
  }

  /** Adds a multiple of ⟨c⟩ᵀμ, at each state from {@code first} on, to some values. */
  public void addMeans(Marginals states, int first, double factor, double[] values) {
    for (int n = 0; n < values.length; n++) {
      values[n] += factor * mean(states, first + n);
    }
  }

  /** Returns tr(⟨ccᵀ⟩Σ) + μᵀΣ_c μ. */
  public double variance(Marginals states, int state) {
    double[] mu = states.means();
    double[] sigma = states.covariances();
    int size = Packed.size(d);
    int block = state * size;
    int at = state * d;
    // Two sums side by side in each loop: one alone waits on the latency of its additions.
    double even = 0;
    double odd = 0;
    int last = size - 1;
    for (int p = 0; p < last; p += 2) {
      even += forms[p] * sigma[block + p];
      odd += forms[p + 1] * sigma[block + p + 1];
    }
    even += last % 2 == 0 ? forms[last] * sigma[block + last] : 0;
    for (int i = 0, p = size; i < d; i++) {
      double row = 0;
      for (int j = at; j != at + i + 1; j++, p++) {
        row += forms[p] * mu[j];
      }
      odd += row * mu[at + i];
    }
    return even + odd;
  }

  /** Consecutive states, laid out so that every series is projected quickly. Not thread-safe. */
  public static final class Block {
    private final Arithmetic arithmetic;
    private final Marginals states;
    private final int first;
    private final int count;
    private final Regressors means;

    /** Each state's packed Σ and μμᵀ, and then μ; null until a variance is asked for. */
    private @Nullable Regressors moments;

    private @Nullable Projection latest;
    private final double[] variances;

    /** Takes {@code count} states from {@code first} on. */
    public Block(Arithmetic arithmetic, Marginals states, int first, int count) {
      this.arithmetic = arithmetic;
      this.states = states;
      this.first = first;
      this.count = count;
      means = new Regressors(arithmetic, states.d(), count);
      copy(states.means(), states.d(), means, 0);
      variances = new double[count];
    }

    private void copy(double[] source, int size, Regressors into, int at) {
      for (int n = 0; n < count; n++) {
        into.set(n, at, size, source, (first + n) * size);
      }
    }

    /** Adds a multiple of a series' means, from one of these states on, to some values. */
    public void addMeans(Projection series, int from, double factor, double[] values) {
      means.add(factor == 1 ? series.mean : Matrices.scaled(factor, series.mean), from, values);
    }

    /** Returns a series' variances, which hold until those of another are asked for. */
    public double[] variances(Projection series) {
      if (series != latest) {
        project(series);
      }
      return variances;
    }

    private void project(Projection series) {
      int size = Packed.size(series.d);
      if (moments == null) {
        moments = new Regressors(arithmetic, 2 * size + series.d, count);
        copy(states.covariances(), size, moments, 0);
        copy(states.means(), series.d, moments, 2 * size);
        moments.setProducts(2 * size, series.d, size);
      }
      Arrays.fill(variances, 0);
      moments.add(series.forms, 0, variances);
      latest = series;
    }
  }
}
