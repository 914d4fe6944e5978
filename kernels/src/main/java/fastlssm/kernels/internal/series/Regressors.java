package fastlssm.kernels.internal.series;

import static fastlssm.kernels.internal.backend.Arithmetic.SPAN;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Lanes;

/**
 * K numbers at each of some steps, of which many series take linear combinations. They lie in spans
 * of steps, so that vectors run along time. Once they are set, any thread may combine them.
 */
public final class Regressors {
  private final Arithmetic arithmetic;

  /** By span, then by regressor and step. */
  private final double[][] spans;

  /** Starts with zeros. */
  public Regressors(Arithmetic arithmetic, int k, int steps) {
    this.arithmetic = arithmetic;

    spans = new double[(steps + SPAN - 1) / SPAN][k * SPAN];
  }

  /** Sets {@code count} regressors of a step, from number {@code first} on. */
  public void set(int step, int first, int count, double[] values, int from) {
    Lanes.put(SPAN, count, values, from, spans[step / SPAN], first * SPAN + step % SPAN);
  }

  /** Sets the packed xxᵀ of the d regressors from {@code x} on, from number {@code first} on. */
  public void setProducts(int x, int d, int first) {
    for (double[] span : spans) {
      for (int i = 0, to = first * SPAN; i < d; i++) {
        for (int j = 0; j <= i; j++, to += SPAN) {
          multiply(span, (x + i) * SPAN, (x + j) * SPAN, to);
        }
      }
    }
  }

  private static void multiply(double[] span, int a, int b, int to) {
    for (int n = 0; n < SPAN; n++) {
      span[to + n] = span[a + n] * span[b + n];
    }
  }

  /** Returns the combination at a step. Weights that are missing at the end count as zero. */
  public double at(double[] weights, int step) {
    double[] span = spans[step / SPAN];
    double sum = 0;
    for (int i = 0, p = step % SPAN; i != weights.length; i++, p += SPAN) {
      sum += weights[i] * span[p];
    }
    return sum;
  }

  /** Adds the combination at each step from {@code from} on to some values. */
  public void add(double[] weights, int from, double[] values) {
    for (int done = 0; done < values.length; ) {
      int skip = (from + done) % SPAN;
      int count = Math.min(SPAN - skip, values.length - done);
      double[] span = spans[(from + done) / SPAN];
      if (count == SPAN) {
        arithmetic.addCombination(weights, span, values, done);
      } else {
        double[] whole = new double[SPAN];
        System.arraycopy(values, done, whole, skip, count);
        arithmetic.addCombination(weights, span, whole, 0);
        System.arraycopy(whole, skip, values, done, count);
      }
      done += count;
    }
  }
}
