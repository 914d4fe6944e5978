package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The product of a matrix of bits with plain rows, by the method of the Four Russians. The 16
 * subset sums of every four rows are tabulated, so that four bits cost one addition and no
 * multiplication.
 *
 * <p>The rows are cut into strips of seven or three vectors. A strip's sums stay in registers, and
 * its tables in the first-level cache.
 */
final class VectorSubsets {
  private static final int WIDE = 7 * L;
  private static final int NARROW = 3 * L;

  /** The doubles in the tables of one word of bits. */
  static final int SCRATCH = Integer.SIZE / 4 * 16 * WIDE;

  private VectorSubsets() {}

  /** Returns the least width that whole strips cover. */
  static int width(int n) {
    int rest = n % WIDE;
    return n - rest + (rest == 0 ? 0 : rest <= NARROW ? NARROW : WIDE);
  }

  static void product(
      double[] w, int m, int width, int k, int[] bits, int x, int out, boolean add, int tables) {
    for (int j = 0; j < width; j += WIDE) {
      int strip = Math.min(WIDE, width - j);
      for (int first = 0, word = 0; first < k; first += Integer.SIZE, word += m) {
        tabulate(w, strip, Math.min(Integer.SIZE, k - first), x + first * width + j, width, tables);
        // The empty subset's entry is zero.
        int from = add || first > 0 ? out + j : tables;
        int ld = from == tables ? 0 : width;
        if (strip == WIDE) {
          addWide(w, bits, word, m, tables, from, ld, out + j, width);
        } else {
          addNarrow(w, bits, word, m, tables, from, ld, out + j, width);
        }
      }
    }
  }

  /** Writes the sum of each subset of every four rows. Entry 0 of each table is left as it is. */
  private static void tabulate(double[] w, int strip, int rows, int x, int ld, int tables) {
    for (int i = 0; i != ((rows + 3) & -4); i += 4) {
      for (int p = x + i * ld, q = tables + 4 * i * WIDE, end = p + strip;
          p != end;
          p += L, q += L) {
        DoubleVector a = fromArray(S, w, p);
        DoubleVector b = fromArray(S, w, p + ld);
        DoubleVector c = fromArray(S, w, p + 2 * ld);
        DoubleVector d = fromArray(S, w, p + 3 * ld);
        DoubleVector ab = a.add(b);
        DoubleVector cd = c.add(d);
        a.intoArray(w, q + WIDE);
        ab.add(cd).intoArray(w, q + 15 * WIDE);
        b.intoArray(w, q + 2 * WIDE);
        ab.intoArray(w, q + 3 * WIDE);
        c.intoArray(w, q + 4 * WIDE);
        a.add(c).intoArray(w, q + 5 * WIDE);
        b.add(c).intoArray(w, q + 6 * WIDE);
        ab.add(c).intoArray(w, q + 7 * WIDE);
        d.intoArray(w, q + 8 * WIDE);
        a.add(d).intoArray(w, q + 9 * WIDE);
        b.add(d).intoArray(w, q + 10 * WIDE);
        ab.add(d).intoArray(w, q + 11 * WIDE);
        cd.intoArray(w, q + 12 * WIDE);
        a.add(cd).intoArray(w, q + 13 * WIDE);
        b.add(cd).intoArray(w, q + 14 * WIDE);
      }
    }
  }

  /** For each of m words, adds one entry of each table to the row at {@code from}. */
  private static void addWide(
      double[] w, int[] bits, int word, int m, int tables, int from, int ldf, int to, int ldt) {
    for (int i = word, p = from, q = to; i != word + m; i++, p += ldf, q += ldt) {
      DoubleVector s0 = fromArray(S, w, p),
          s6 = fromArray(S, w, p + 6 * L),
          s1 = fromArray(S, w, p + L);
      DoubleVector s2 = fromArray(S, w, p + 2 * L), s3 = fromArray(S, w, p + 3 * L);
      DoubleVector s4 = fromArray(S, w, p + 4 * L), s5 = fromArray(S, w, p + 5 * L);
      for (int table = tables, left = bits[i]; left != 0; table += 32 * WIDE, left >>>= 8) {
        int entry = table + (left & 15) * WIDE;
        s0 = fromArray(S, w, entry).add(s0);
        s6 = fromArray(S, w, entry + 6 * L).add(s6);
        s1 = fromArray(S, w, entry + L).add(s1);
        s2 = fromArray(S, w, entry + 2 * L).add(s2);
        s3 = fromArray(S, w, entry + 3 * L).add(s3);
        s4 = fromArray(S, w, entry + 4 * L).add(s4);
        s5 = fromArray(S, w, entry + 5 * L).add(s5);
        entry = table + (16 + ((left >>> 4) & 15)) * WIDE;
        s0 = fromArray(S, w, entry).add(s0);
        s6 = fromArray(S, w, entry + 6 * L).add(s6);
        s1 = fromArray(S, w, entry + L).add(s1);
        s2 = fromArray(S, w, entry + 2 * L).add(s2);
        s3 = fromArray(S, w, entry + 3 * L).add(s3);
        s4 = fromArray(S, w, entry + 4 * L).add(s4);
        s5 = fromArray(S, w, entry + 5 * L).add(s5);
      }
      s0.intoArray(w, q);
      s6.intoArray(w, q + 6 * L);
      s1.intoArray(w, q + L);
      s2.intoArray(w, q + 2 * L);
      s3.intoArray(w, q + 3 * L);
      s4.intoArray(w, q + 4 * L);
      s5.intoArray(w, q + 5 * L);
    }
  }

  private static void addNarrow(
      double[] w, int[] bits, int word, int m, int tables, int from, int ldf, int to, int ldt) {
    for (int i = word, p = from, q = to; i != word + m; i++, p += ldf, q += ldt) {
      DoubleVector s0 = fromArray(S, w, p),
          s2 = fromArray(S, w, p + 2 * L),
          s1 = fromArray(S, w, p + L);
      for (int table = tables, left = bits[i]; left != 0; table += 32 * WIDE, left >>>= 8) {
        int entry = table + (left & 15) * WIDE;
        s0 = fromArray(S, w, entry).add(s0);
        s2 = fromArray(S, w, entry + 2 * L).add(s2);
        s1 = fromArray(S, w, entry + L).add(s1);
        entry = table + (16 + ((left >>> 4) & 15)) * WIDE;
        s0 = fromArray(S, w, entry).add(s0);
        s2 = fromArray(S, w, entry + 2 * L).add(s2);
        s1 = fromArray(S, w, entry + L).add(s1);
      }
      s0.intoArray(w, q);
      s2.intoArray(w, q + 2 * L);
      s1.intoArray(w, q + L);
    }
  }
}
