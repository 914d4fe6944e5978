package fastlssm.kernels.internal.backend;

import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/** The element-wise operations on one lane, which the scalar and native back ends share. */
public abstract class SingleLaneArithmetic implements Arithmetic {
  /** For subclasses. */
  protected SingleLaneArithmetic() {}

  @Override
  public final int lanes() {
    return 1;
  }

  @Override
  public void apply(double[] w, int d, int a, int x, int y, boolean add) {
    for (int i = 0; i < d; i++) {
      double sum = add ? w[y + i] : 0;
      for (int k = 0; k < d; k++) {
        sum += w[a + k * d + i] * w[x + k];
      }
      w[y + i] = sum;
    }
  }

  @Override
  public final void applyPacked(double[] w, int d, int a, int x, int y) {
    for (int i = 0, p = a; i < d; i++, p++) {
      double own = w[x + i];
      double sum = w[p + i] * own;
      for (int j = 0; j < i; j++, p++) {
        sum += w[p] * w[x + j];
        w[y + j] += w[p] * own;
      }
      w[y + i] = sum;
    }
  }

  @Override
  public final void turn(double[] w, int d, int turns, int x, int out) {
    System.arraycopy(w, x, w, out, d);
    turnRows(w, d, 1, turns, out);
  }

  @Override
  public final void turnPacked(double[] w, int d, int turns, int sigma, int out) {
    unpack(w, d, sigma, out);
    turnRows(w, d, d, turns, out);
  }

  /** X = BᵀX, for X of d × n. */
  private static void turnRows(double[] w, int d, int n, int turns, int x) {
    for (int i = 0; i < d / 2; i++) {
      double turn = w[turns + i];
      for (int p = x + 2 * i * n, end = p + n; p < end; p++) {
        double first = w[p];
        w[p] -= turn * w[p + n];
        w[p + n] += turn * first;
      }
    }
  }

  @Override
  public final void invertPaired(
      double[] w, int d, int psi, int turns, int sigma, int pivots, int scratch) {
    turnPacked(w, d, turns, sigma, scratch);
    for (int i = 0; i < d; i++) {
      for (int j = 0, p = scratch + i * d; j <= i && j + 1 < d; j += 2, p += 2) {
        double first = w[p];
        w[p] -= w[turns + j / 2] * w[p + 1];
        w[p + 1] += w[turns + j / 2] * first;
      }
    }
    invert(w, d, psi, scratch, pivots, scratch);
  }

  @Override
  public final void unpack(double[] w, int d, int packed, int square) {
    Packed.unpack(d, w, packed, w, square);
  }

  @Override
  public final void mirror(double[] w, int d, int square) {
    for (int i = 1; i < d; i++) {
      for (int j = 0; j < i; j++) {
        w[square + j * d + i] = w[square + i * d + j];
      }
    }
  }

  @Override
  public final void addMirrored(double[] w, int d, int packed, int square) {
    for (int i = 0, p = packed; i < d; i++) {
      for (int j = 0; j <= i; j++, p++) {
        w[square + i * d + j] += w[p];
        w[square + j * d + i] = w[square + i * d + j];
      }
    }
  }

  @Override
  public final void secondMoment(double[] w, int d, int sigma, int mu, int out, boolean add) {
    if (!add) {
      Arrays.fill(w, out, out + Packed.size(d), 0);
    }
    for (int i = 0, p = out; i < d; i++) {
      double x = w[mu + i];
      for (int j = 0; j <= i; j++, p++) {
        w[p] += w[sigma + i * d + j] + x * w[mu + j];
      }
    }
  }

  @Override
  public final void spread(double[] w, int n, byte[] patterns, int from, int mask) {
    for (int i = 0; i < n; i++) {
      w[mask + i] = patterns[from + i];
    }
  }

  @Override
  public final long subsetScratch(int m, int k) {
    return (m + 1L) * (k + 1);
  }

  /** Spreads the bits into a matrix, so that the back end's own product does the work. */
  @Override
  public final void sumSubsets(
      double[] w, int m, int width, int k, int[] bits, int x, int out, boolean add, int scratch) {
    for (int j = 0; j < k; j++) {
      for (int i = 0, word = j / Integer.SIZE * m, row = scratch + j * m; i < m; i++) {
        w[row + i] = (bits[word + i] >>> j) & 1;
      }
    }
    multiply(w, m, width, k, scratch, m, x, width, out, width, add);
  }

  @Override
  public final void interleave(double[] w, int n, int rows, int ld, int elements) {
    System.arraycopy(w, rows, w, elements, n);
  }

  @Override
  public final void deinterleave(double[] w, int n, int elements, int rows, int ld) {
    System.arraycopy(w, elements, w, rows, n);
  }

  @Override
  public final void add(double[] w, int n, int x, int y) {
    for (int i = 0; i < n; i++) {
      w[y + i] += w[x + i];
    }
  }

  @Override
  public final boolean multiplyPivots(double[] w, int d, int pivots, int product) {
    double running = w[product];
    for (int i = 0; i < d; i++) {
      running *= w[pivots + i];
      if (!(running > TINY && running < 1 / TINY)) {
        return false;
      }
    }
    w[product] = running;
    return true;
  }

  @Override
  public final void filterAutoregression(
      double[] w, int steps, int state, int values, int out, int stride) {
    double phi = w[state + AutoregressionState.PHI];
    double noise = w[state + AutoregressionState.NOISE];
    double mean = w[state + AutoregressionState.MEAN];
    double variance = w[state + AutoregressionState.VARIANCE];
    for (int n = 0; n < steps; n++) {
      double error = w[values + n] - mean;
      if (!Double.isNaN(error)) {
        double precision = 1 / (variance + noise);
        w[state + AutoregressionState.PRODUCT] *= variance + noise;
        w[state + AutoregressionState.SQUARES] += error * error * precision;
        mean += variance * error * precision;
        variance *= noise * precision;
      }
      w[out + n * stride] = mean;
      w[out + n * stride + 1] = variance;
      mean = phi * mean + AutoregressionState.FLOOR;
      variance = phi * phi * variance + w[state + AutoregressionState.SHOCK];
    }
    w[state + AutoregressionState.MEAN] = mean;
    w[state + AutoregressionState.VARIANCE] = variance;
  }

  @Override
  public final void smoothAutoregression(double[] w, int steps, int state, int moments) {
    double phi = w[state + AutoregressionState.PHI];
    for (int p = moments + 2 * (steps - 2); p >= moments; p -= 2) {
      double ahead = phi * phi * w[p + 1] + w[state + AutoregressionState.SHOCK];
      double gain = w[p + 1] * phi / ahead;
      w[p] += gain * (w[p + 2] - phi * w[p]);
      w[p + 1] += gain * gain * (w[p + 3] - ahead);
    }
  }

  @Override
  public final void addCombination(double[] weights, double[] rows, double[] out, int at) {
    for (int j = 0, q = at; j < SPAN; j += 4, q += 4) {
      double s0 = out[q], s1 = out[q + 1], s2 = out[q + 2], s3 = out[q + 3];
      for (int i = 0, p = j; i != weights.length; i++, p += SPAN) {
        s0 += weights[i] * rows[p];
        s1 += weights[i] * rows[p + 1];
        s2 += weights[i] * rows[p + 2];
        s3 += weights[i] * rows[p + 3];
      }
      out[q] = s0;
      out[q + 1] = s1;
      out[q + 2] = s2;
      out[q + 3] = s3;
    }
  }

  @Override
  public final void filterDrifts(double y, double[][] states, double[][] decays, double[][] gains) {
    filterDrifts(y, states, decays, gains, 0);
  }

  /** The same, for the filters from {@code from} on. */
  static void filterDrifts(
      double y, double[][] states, double[][] decays, double[][] gains, int from) {
    double[] levels = states[0], slopes = states[1], passings = states[2];
    double[] dampings = decays[0], persistences = decays[1];
    double[] first = gains[0], second = gains[1], third = gains[2];
    for (int k = from; k < levels.length; k++) {
      double level = levels[k] + slopes[k];
      double passing = passings[k] * persistences[k];
      double error = y - level - passing;
      levels[k] = first[k] * error + level;
      slopes[k] = second[k] * error + slopes[k] * dampings[k];
      passings[k] = third[k] * error + passing;
    }
  }

  @Override
  public void symmetricCrossMoment(double[] w, int d, int h, int x, int y, int out) {
    for (int i = 0, p = out; i < d; i++) {
      for (int j = 0; j <= i; j++, p++) {
        w[p] = w[h + i * d + j] + w[h + j * d + i] + w[x + i] * w[y + j] + w[x + j] * w[y + i];
      }
    }
  }

  @Override
  public void combineNeighbours(
      double[] w, int steps, int k, int values, int mask, int coefficients, int shifts) {
    for (int step = 0, p = 0; step < steps; step++) {
      for (int c = coefficients, end = p + k; p < end; p++, c += 3) {
        double observed = w[mask + p];
        double next = w[mask + p + k];
        double g = w[c] + w[c + 1] * (w[mask + p - k] + next - 1);
        double around = w[values + p - k] + w[values + p + k];
        w[shifts + p] = g * w[values + p] + w[c + 2] * observed * around;
      }
    }
  }
}
