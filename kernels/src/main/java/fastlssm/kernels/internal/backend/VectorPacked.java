package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.fromArray;

import fastlssm.kernels.internal.memory.Packed;
import jdk.incubator.vector.DoubleVector;

/**
 * Operations on packed symmetric matrices. They take two rows and two columns at a time, since a
 * loop over single elements spends most of its instructions on indices and their checks.
 */
final class VectorPacked {
  private VectorPacked() {}

  /** See {@link Arithmetic#applyPacked}. */
  static void apply(double[] w, int d, int a, int x, int y) {
    applyPairs(w, d / 2, a, x, y);
    if (d % 2 == 1) {
      applyLast(w, (d - 1) * L, a + Packed.size(d - 1) * L, x, y);
    }
  }

  private static void applyPairs(double[] w, int pairs, int packed, int x, int y) {
    for (int i = 0, p = packed; i != 2 * pairs * L; i += 2 * L, p += 2 * i - L) {
      DoubleVector x0 = fromArray(S, w, x + i), x1 = fromArray(S, w, x + i + L);
      DoubleVector between = fromArray(S, w, p + 2 * i + L);
      DoubleVector y0 = fromArray(S, w, p + i).mul(x0).add(between.mul(x1));
      DoubleVector y1 = fromArray(S, w, p + 2 * i + 2 * L).mul(x1).add(between.mul(x0));
      for (int j = 0; j != i; j += 2 * L) {
        int upper = p + j, lower = upper + i + L;
        DoubleVector a = fromArray(S, w, upper), b = fromArray(S, w, upper + L);
        DoubleVector c = fromArray(S, w, lower), e = fromArray(S, w, lower + L);
        DoubleVector u = fromArray(S, w, x + j), v = fromArray(S, w, x + j + L);
        y0 = a.mul(u).add(b.mul(v)).add(y0);
        y1 = c.mul(u).add(e.mul(v)).add(y1);
        u = a.mul(x0).add(c.mul(x1)).add(fromArray(S, w, y + j));
        v = b.mul(x0).add(e.mul(x1)).add(fromArray(S, w, y + j + L));
        u.intoArray(w, y + j);
        v.intoArray(w, y + j + L);
      }
      y0.intoArray(w, y + i);
      y1.intoArray(w, y + i + L);
    }
  }

  private static void applyLast(double[] w, int i, int row, int x, int y) {
    DoubleVector last = fromArray(S, w, x + i), sum = fromArray(S, w, row + i).mul(last);
    for (int j = 0; j != i; j += L) {
      DoubleVector a = fromArray(S, w, row + j);
      sum = a.mul(fromArray(S, w, x + j)).add(sum);
      a.mul(last).add(fromArray(S, w, y + j)).intoArray(w, y + j);
    }
    sum.intoArray(w, y + i);
  }

  /** See {@link Arithmetic#addMirrored}. */
  static void addMirrored(double[] w, int d, int packed, int square) {
    addMirroredPairs(w, d / 2, packed, square, d * L);
    if (d % 2 == 1) {
      addMirroredLast(w, d - 1, packed + Packed.size(d - 1) * L, square, d * L);
    }
  }

  private static void addMirroredPairs(double[] w, int pairs, int packed, int square, int ld) {
    for (int i = 0, p = packed; i != 2 * pairs * L; i += 2 * L, p += i + L) {
      int row = square + i / L * ld;
      for (int column = square + i; column != row; p += 2 * L, row += 2 * L, column += 2 * ld) {
        DoubleVector a = fromArray(S, w, p).add(fromArray(S, w, row));
        DoubleVector b = fromArray(S, w, p + L).add(fromArray(S, w, row + L));
        DoubleVector c = fromArray(S, w, p + i + L).add(fromArray(S, w, row + ld));
        DoubleVector e = fromArray(S, w, p + i + 2 * L).add(fromArray(S, w, row + ld + L));
        a.intoArray(w, row);
        b.intoArray(w, row + L);
        c.intoArray(w, row + ld);
        e.intoArray(w, row + ld + L);
        a.intoArray(w, column);
        c.intoArray(w, column + L);
        b.intoArray(w, column + ld);
        e.intoArray(w, column + ld + L);
      }
      DoubleVector c = fromArray(S, w, p + i + L).add(fromArray(S, w, row + ld));
      fromArray(S, w, p).add(fromArray(S, w, row)).intoArray(w, row);
      c.intoArray(w, row + L);
      c.intoArray(w, row + ld);
      fromArray(S, w, p + i + 2 * L).add(fromArray(S, w, row + ld + L)).intoArray(w, row + ld + L);
    }
  }

  private static void addMirroredLast(double[] w, int i, int packed, int square, int ld) {
    for (int j = 0, row = square + i * ld, column = square + i * L; j != ld; j += L, column += ld) {
      DoubleVector sum = fromArray(S, w, packed + j).add(fromArray(S, w, row + j));
      sum.intoArray(w, row + j);
      sum.intoArray(w, column);
    }
  }

  /** Out = Σ + μμᵀ, or Out += Σ + μμᵀ, for a packed Out and a square Σ. */
  static void secondMoment(double[] w, int d, int sigma, int mu, int out, boolean add) {
    secondMomentPairs(w, d, sigma, mu, out, add);
    if (d % 2 == 1) {
      int last = d - 1;
      secondMomentLast(w, last * L, sigma + last * d * L, mu, out + Packed.size(last) * L, add);
    }
  }

  private static void secondMomentPairs(
      double[] w, int d, int sigma, int mu, int out, boolean add) {
    int ld = d * L;
    for (int i = 0, p = out; i != (d & -2) * L; i += 2 * L, p += i + L) {
      DoubleVector x0 = fromArray(S, w, mu + i), x1 = fromArray(S, w, mu + i + L);
      int row = sigma + i * d;
      for (int q = mu; q != mu + i; q += 2 * L, p += 2 * L, row += 2 * L) {
        DoubleVector u = fromArray(S, w, q), v = fromArray(S, w, q + L);
        DoubleVector a = x0.mul(u).add(fromArray(S, w, row));
        DoubleVector b = x0.mul(v).add(fromArray(S, w, row + L));
        DoubleVector c = x1.mul(u).add(fromArray(S, w, row + ld));
        DoubleVector e = x1.mul(v).add(fromArray(S, w, row + ld + L));
        if (add) {
          a = a.add(fromArray(S, w, p));
          b = b.add(fromArray(S, w, p + L));
          c = c.add(fromArray(S, w, p + i + L));
          e = e.add(fromArray(S, w, p + i + 2 * L));
        }
        a.intoArray(w, p);
        b.intoArray(w, p + L);
        c.intoArray(w, p + i + L);
        e.intoArray(w, p + i + 2 * L);
      }
      DoubleVector a = x0.mul(x0).add(fromArray(S, w, row));
      DoubleVector c = x1.mul(x0).add(fromArray(S, w, row + ld));
      DoubleVector e = x1.mul(x1).add(fromArray(S, w, row + ld + L));
      if (add) {
        a = a.add(fromArray(S, w, p));
        c = c.add(fromArray(S, w, p + i + L));
        e = e.add(fromArray(S, w, p + i + 2 * L));
      }
      a.intoArray(w, p);
      c.intoArray(w, p + i + L);
      e.intoArray(w, p + i + 2 * L);
    }
  }

  private static void secondMomentLast(double[] w, int i, int row, int mu, int out, boolean add) {
    DoubleVector x = fromArray(S, w, mu + i);
    for (int j = 0; j != i + L; j += L) {
      DoubleVector sum = x.mul(fromArray(S, w, mu + j)).add(fromArray(S, w, row + j));
      if (add) {
        sum = sum.add(fromArray(S, w, out + j));
      }
      sum.intoArray(w, out + j);
    }
  }
}
