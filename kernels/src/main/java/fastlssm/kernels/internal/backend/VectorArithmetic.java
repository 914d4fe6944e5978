package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.MIN;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.memory.Sizes;
import jdk.incubator.vector.DoubleVector;

/**
 * The SIMD back end: the scalar algorithms, with a different problem in each lane.
 *
 * <p>Short inner loops end on {@code !=}. With {@code <} C2 counts them and splits each into three
 * loops, whose set-up costs more than the few iterations do.
 */
final class VectorArithmetic implements Arithmetic {
  /** Element p has 1 in the lanes whose bits p has, and 0 in the others. */
  private static final double[] PATTERNS = new double[(1 << L) * L];

  static {
    for (int i = 0; i < PATTERNS.length; i++) {
      PATTERNS[i] = ((i / L) >> (i % L)) & 1;
    }
  }

  @Override
  public Backend backend() {
    return Backend.VECTOR;
  }

  @Override
  public String description() {
    return "vector (" + L * Double.SIZE + "-bit, " + L + " lanes)";
  }

  @Override
  public int lanes() {
    return L;
  }

  @Override
  public void multiply(
      double[] w,
      int m,
      int n,
      int k,
      int a,
      int lda,
      int b,
      int ldb,
      int c,
      int ldc,
      boolean add) {
    VectorProducts.product(w, m, n, k, a, lda, b, ldb, c, ldc, add, false);
  }

  @Override
  public void multiplyLower(double[] w, int d, int a, int b, int c, boolean add) {
    VectorProducts.product(w, d, d, d, a, d * L, b, d * L, c, d * L, add, true);
  }

  @Override
  public void apply(double[] w, int d, int a, int x, int y, boolean add) {
    if (d == 3) {
      VectorThrees.apply(w, a, x, y, add);
    } else {
      VectorProducts.apply(w, d, a, x, y, add);
    }
  }

  @Override
  public void applyPacked(double[] w, int d, int a, int x, int y) {
    VectorPacked.apply(w, d, a, x, y);
  }

  @Override
  public void turn(double[] w, int d, int turns, int x, int out) {
    VectorPairs.turn(w, d, turns, x, out, L);
  }

  @Override
  public void turnPacked(double[] w, int d, int turns, int sigma, int out) {
    VectorPairs.turnPacked(w, d / 2, turns, sigma, out, d * L);
    if (d % 2 == 1) {
      int last = sigma + Packed.size(d - 1) * L;
      System.arraycopy(w, last, w, out + (d - 1) * d * L, d * L);
      VectorPairs.turn(w, d, turns, last, out + (d - 1) * L, d * L);
    }
  }

  @Override
  public void invertPaired(
      double[] w, int d, int psi, int turns, int sigma, int pivots, int scratch) {
    VectorInverse.invertPaired(w, d, psi, turns, sigma, pivots, scratch);
  }

  @Override
  public void invert(double[] w, int d, int psi, int u, int pivots, int scratch) {
    if (d == 3) {
      VectorThrees.invert(w, psi, u, pivots);
    } else {
      VectorInverse.invert(w, d, psi, u, pivots, scratch);
    }
  }

  @Override
  public boolean multiplyPivots(double[] w, int d, int pivots, int product) {
    DoubleVector before = fromArray(S, w, product);
    DoubleVector running = before;
    DoubleVector least = before;
    for (int p = pivots, end = pivots + d * L; p != end; p += L) {
      running = fromArray(S, w, p).mul(running);
      least = running.lanewise(MIN, least);
    }
    // An overflow lasts to the end, and min keeps a NaN. The lanes are tested through memory.
    broadcast(S, 1 / TINY).sub(running).lanewise(MIN, least).intoArray(w, product);
    for (int p = product; p != product + L; p++) {
      if (!(w[p] > TINY)) {
        before.intoArray(w, product);
        return false;
      }
    }
    running.intoArray(w, product);
    return true;
  }

  @Override
  public void add(double[] w, int n, int x, int y) {
    int p = x;
    int q = y;
    for (int end = x + (n & -4) * L; p != end; p += 4 * L, q += 4 * L) {
      DoubleVector s0 = fromArray(S, w, p).add(fromArray(S, w, q)),
          s3 = fromArray(S, w, p + 3 * L).add(fromArray(S, w, q + 3 * L));
      DoubleVector s1 = fromArray(S, w, p + L).add(fromArray(S, w, q + L)),
          s2 = fromArray(S, w, p + 2 * L).add(fromArray(S, w, q + 2 * L));
      s0.intoArray(w, q);
      s1.intoArray(w, q + L);
      s2.intoArray(w, q + 2 * L);
      s3.intoArray(w, q + 3 * L);
    }
    for (; p != x + n * L; p += L, q += L) {
      fromArray(S, w, p).add(fromArray(S, w, q)).intoArray(w, q);
    }
  }

  @Override
  public void unpack(double[] w, int d, int packed, int square) {
    int ld = d * L;
    for (int i = 0, p = packed; i < d; i++) {
      int q = square + i * ld;
      for (int r = square + i * L, end = q + i * L + L; q != end; q += L, r += ld, p += L) {
        DoubleVector value = fromArray(S, w, p);
        value.intoArray(w, q);
        value.intoArray(w, r);
      }
    }
  }

  @Override
  public void mirror(double[] w, int d, int square) {
    int ld = d * L;
    for (int i = 1; i < d; i++) {
      for (int q = square + i * ld, r = square + i * L, end = q + i * L;
          q != end;
          q += L, r += ld) {
        fromArray(S, w, q).intoArray(w, r);
      }
    }
  }

  @Override
  public void addMirrored(double[] w, int d, int packed, int square) {
    VectorPacked.addMirrored(w, d, packed, square);
  }

  @Override
  public void secondMoment(double[] w, int d, int sigma, int mu, int out, boolean add) {
    VectorPacked.secondMoment(w, d, sigma, mu, out, add);
  }

  @Override
  public void spread(double[] w, int n, byte[] patterns, int from, int mask) {
    for (int i = from, p = mask; i != from + n; i++, p += L) {
      fromArray(S, PATTERNS, (patterns[i] & 0xff) * L).intoArray(w, p);
    }
  }

  @Override
  public int paddedColumns(int n) {
    return Sizes.roundUp(n, VectorSharedProducts.COLUMNS);
  }

  @Override
  public void weigh(
      double[] w, int steps, int n, int k, int weights, double[] table, int out, int ldo) {
    for (int s = 0; s < steps; s += 2) {
      int second = Math.min(steps - 1 - s, 1);
      VectorSharedProducts.weighTwoSteps(
          w, n, k, weights + s * k * L, second * k * L, table, out + s * ldo, second * ldo);
    }
  }

  @Override
  public int subsetWidth(int n) {
    return VectorSubsets.width(n);
  }

  @Override
  public long subsetScratch(int m, int k) {
    return VectorSubsets.SCRATCH;
  }

  @Override
  public void sumSubsets(
      double[] w, int m, int width, int k, int[] bits, int x, int out, boolean add, int scratch) {
    VectorSubsets.product(w, m, width, k, bits, x, out, add, scratch);
  }

  @Override
  public void interleave(double[] w, int n, int rows, int ld, int elements) {
    VectorLanes.interleave(w, n, rows, ld, elements);
  }

  @Override
  public void deinterleave(double[] w, int n, int elements, int rows, int ld) {
    VectorLanes.deinterleave(w, n, elements, rows, ld);
  }

  @Override
  public void addCombination(double[] weights, double[] rows, double[] out, int at) {
    VectorAlongRows.addCombination(weights, rows, out, at);
  }

  @Override
  public void filterDrifts(double y, double[][] states, double[][] decays, double[][] gains) {
    int done = VectorAlongRows.filterDrifts(y, states, decays, gains);
    SingleLaneArithmetic.filterDrifts(y, states, decays, gains, done);
  }

  @Override
  public int rowLength(int d) {
    return Sizes.roundUp(d, L);
  }

  @Override
  public void denseMultiply(int d, double[] a, double[] b, double[] c) {
    VectorSharedProducts.denseMultiply(d, rowLength(d), a, b, c);
  }

  @Override
  public void denseSubtractOuter(int d, double[] x, double[] y, double[] a) {
    VectorSharedProducts.denseSubtractOuter(d, rowLength(d), x, y, a);
  }

  @Override
  public void filterAutoregression(
      double[] w, int steps, int state, int values, int out, int stride) {
    VectorAutoregression.filter(w, steps, state, values, out, stride);
  }

  @Override
  public void smoothAutoregression(double[] w, int steps, int state, int moments) {
    VectorAutoregression.smooth(w, steps, state, moments);
  }

  @Override
  public void symmetricCrossMoment(double[] w, int d, int h, int x, int y, int out) {
    VectorNeighbours.symmetricCrossMoment(w, d, h, x, y, out);
  }

  @Override
  public void combineNeighbours(
      double[] w, int steps, int k, int values, int mask, int coefficients, int shifts) {
    for (int p = 0, row = k * L; p < steps * row; p += row) {
      VectorNeighbours.combine(w, row, values + p, mask + p, coefficients, shifts + p);
    }
  }
}
