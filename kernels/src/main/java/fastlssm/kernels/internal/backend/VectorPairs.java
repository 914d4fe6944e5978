package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Products with a coupling that only turns pairs of dimensions. A packed matrix is read once, in
 * tiles of 2 × 2. The last of an odd number of rows is left to the caller.
 */
final class VectorPairs {
  private VectorPairs() {}

  /** Out = Bᵀx, with the elements of Out {@code ld} doubles apart. */
  static void turn(double[] w, int d, int turns, int x, int out, int ld) {
    int p = x;
    int q = out;
    for (int t = turns; t != turns + d / 2 * L; t += L, p += 2 * L, q += 2 * ld) {
      DoubleVector k = fromArray(S, w, t), a = fromArray(S, w, p), b = fromArray(S, w, p + L);
      a.sub(k.mul(b)).intoArray(w, q);
      b.add(k.mul(a)).intoArray(w, q + ld);
    }
    if (d % 2 == 1) {
      System.arraycopy(w, p, w, q, L);
    }
  }

  /** Out = BᵀΣ, for a packed Σ and rows of Out that are {@code ld} doubles apart. */
  static void turnPacked(double[] w, int pairs, int turns, int sigma, int out, int ld) {
    for (int i = 0, p = sigma; i != pairs * L; i += L, p += 2 * i + L) {
      DoubleVector k = fromArray(S, w, turns + i);
      int length = 2 * i + L;
      int row = out + 2 * i / L * ld;
      for (int t = turns, column = out + 2 * i;
          t != turns + i;
          t += L, p += 2 * L, row += 2 * L, column += 2 * ld) {
        DoubleVector a = fromArray(S, w, p), b = fromArray(S, w, p + L);
        DoubleVector c = fromArray(S, w, p + length), e = fromArray(S, w, p + length + L);
        DoubleVector h = fromArray(S, w, t);
        a.sub(k.mul(c)).intoArray(w, row);
        b.sub(k.mul(e)).intoArray(w, row + L);
        c.add(k.mul(a)).intoArray(w, row + ld);
        e.add(k.mul(b)).intoArray(w, row + ld + L);
        a.sub(h.mul(b)).intoArray(w, column);
        c.sub(h.mul(e)).intoArray(w, column + L);
        b.add(h.mul(a)).intoArray(w, column + ld);
        e.add(h.mul(c)).intoArray(w, column + ld + L);
      }
      DoubleVector a = fromArray(S, w, p);
      DoubleVector c = fromArray(S, w, p + length), e = fromArray(S, w, p + length + L);
      DoubleVector kc = k.mul(c);
      a.sub(kc).intoArray(w, row);
      c.sub(k.mul(e)).intoArray(w, row + L);
      c.add(k.mul(a)).intoArray(w, row + ld);
      e.add(kc).intoArray(w, row + ld + L);
    }
  }

  /** Ψ = BᵀΣB − Ψ, for packed matrices, with Ψ {@code shift} doubles after Σ. */
  static void subtractFromTurned(double[] w, int pairs, int turns, int sigma, int shift) {
    for (int i = 0, p = sigma; i != pairs * L; i += L, p += 2 * i + L) {
      DoubleVector k = fromArray(S, w, turns + i);
      int length = 2 * i + L;
      for (int t = turns; t != turns + i; t += L, p += 2 * L) {
        DoubleVector a = fromArray(S, w, p), b = fromArray(S, w, p + L);
        DoubleVector c = fromArray(S, w, p + length), e = fromArray(S, w, p + length + L);
        DoubleVector h = fromArray(S, w, t);
        DoubleVector r00 = a.sub(k.mul(c)), r01 = b.sub(k.mul(e));
        DoubleVector r10 = c.add(k.mul(a)), r11 = e.add(k.mul(b));
        int upper = p + shift, lower = upper + length;
        a = r00.sub(h.mul(r01)).sub(fromArray(S, w, upper));
        b = r01.add(h.mul(r00)).sub(fromArray(S, w, upper + L));
        c = r10.sub(h.mul(r11)).sub(fromArray(S, w, lower));
        e = r11.add(h.mul(r10)).sub(fromArray(S, w, lower + L));
        a.intoArray(w, upper);
        b.intoArray(w, upper + L);
        c.intoArray(w, lower);
        e.intoArray(w, lower + L);
      }
      DoubleVector a = fromArray(S, w, p);
      DoubleVector c = fromArray(S, w, p + length), e = fromArray(S, w, p + length + L);
      DoubleVector kc = k.mul(c), r10 = c.add(k.mul(a)), r11 = e.add(kc);
      int upper = p + shift, lower = upper + length;
      a.sub(kc).sub(k.mul(c.sub(k.mul(e)))).sub(fromArray(S, w, upper)).intoArray(w, upper);
      r10.sub(k.mul(r11)).sub(fromArray(S, w, lower)).intoArray(w, lower);
      r11.add(k.mul(r10)).sub(fromArray(S, w, lower + L)).intoArray(w, lower + L);
    }
  }
}
