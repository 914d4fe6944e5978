package fastlssm.kernels.internal.backend;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.memory.Packed;

/** The plain Java back end. Its products keep a 4 × 2 tile of sums in registers. */
public final class ScalarArithmetic extends SingleLaneArithmetic {
  /** The one instance. */
  public static final ScalarArithmetic INSTANCE = new ScalarArithmetic();

  private ScalarArithmetic() {}

  @Override
  public Backend backend() {
    return Backend.SCALAR;
  }

  @Override
  public String description() {
    return "scalar (plain Java)";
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
    product(m, n, k, w, a, 1, lda, w, b, ldb, w, c, ldc, add, false);
  }

  @Override
  public void multiplyLower(double[] w, int d, int a, int b, int c, boolean add) {
    product(d, d, d, w, a, 1, d, w, b, d, w, c, d, add, true);
  }

  @Override
  public void weigh(
      double[] w, int steps, int n, int k, int weights, double[] table, int out, int ldo) {
    product(steps, n, k, w, weights, k, 1, table, 0, n, w, out, ldo, false, false);
  }

  @Override
  public void denseMultiply(int d, double[] a, double[] b, double[] c) {
    product(d, d, d, a, 0, d, 1, b, 0, d, c, 0, d, false, false);
  }

  /** C[i][j] = Σₖ A[ao + i·ai + k·ak] B[k][j]. */
  private static void product(
      int m,
      int n,
      int k,
      double[] a,
      int ao,
      int ai,
      int ak,
      double[] b,
      int bo,
      int ldb,
      double[] c,
      int co,
      int ldc,
      boolean add,
      boolean lower) {
    int i = 0;
    for (; i + 4 <= m; i += 4) {
      int columns = lower ? i + 4 : n;
      fourRows(columns, k, a, ao + i * ai, ai, ak, b, bo, ldb, c, co + i * ldc, ldc, add);
    }
    for (; i < m; i++) {
      oneRow(lower ? i + 1 : n, k, a, ao + i * ai, ak, b, bo, ldb, c, co + i * ldc, add);
    }
  }

  private static void fourRows(
      int n,
      int k,
      double[] a,
      int ao,
      int ai,
      int ak,
      double[] b,
      int bo,
      int ldb,
      double[] c,
      int co,
      int ldc,
      boolean add) {
    for (int j = 0; j < n; j += 2) {
      int next = j + 1 < n ? 1 : 0;
      double s00 = 0, s01 = 0, s10 = 0, s11 = 0, s20 = 0, s21 = 0, s30 = 0, s31 = 0;
      for (int t = 0, p = ao, q = bo + j; t < k; t++, p += ak, q += ldb) {
        double b0 = b[q];
        double b1 = b[q + next];
        double x = a[p];
        s00 += x * b0;
        s01 += x * b1;
        x = a[p + ai];
        s10 += x * b0;
        s11 += x * b1;
        x = a[p + 2 * ai];
        s20 += x * b0;
        s21 += x * b1;
        x = a[p + 3 * ai];
        s30 += x * b0;
        s31 += x * b1;
      }
      store(s00, s01, c, co + j, next, add);
      store(s10, s11, c, co + j + ldc, next, add);
      store(s20, s21, c, co + j + 2 * ldc, next, add);
      store(s30, s31, c, co + j + 3 * ldc, next, add);
    }
  }

  private static void oneRow(
      int n,
      int k,
      double[] a,
      int ao,
      int ak,
      double[] b,
      int bo,
      int ldb,
      double[] c,
      int co,
      boolean add) {
    for (int j = 0; j < n; j += 2) {
      int next = j + 1 < n ? 1 : 0;
      double s0 = 0, s1 = 0;
      for (int t = 0, p = ao, q = bo + j; t < k; t++, p += ak, q += ldb) {
        s0 += a[p] * b[q];
        s1 += a[p] * b[q + next];
      }
      store(s0, s1, c, co + j, next, add);
    }
  }

  /** Reads both before writing either: in an odd last column they are the same place. */
  private static void store(double s0, double s1, double[] c, int at, int next, boolean add) {
    double first = add ? s0 + c[at] : s0;
    double second = add ? s1 + c[at + next] : s1;
    c[at] = first;
    c[at + next] = second;
  }

  /** Sweeps U − Ψ on each pivot in turn, which leaves (Ψ − U)⁻¹. */
  @Override
  public void invert(double[] w, int d, int a, int u, int pivots, int scratch) {
    for (int i = 0, p = 0; i < d; i++) {
      for (int j = 0; j <= i; j++, p++) {
        w[a + p] = w[u + i * d + j] - w[a + p];
      }
    }
    for (int k = 0; k < d; k++) {
      for (int i = 0; i < d; i++) {
        w[scratch + i] = w[a + Packed.index(i, k)];
      }
      w[pivots + k] = -w[scratch + k];
      double reciprocal = 1 / w[pivots + k];
      for (int i = 0, p = a; i < d; i++) {
        double factor = w[scratch + i] * reciprocal;
        for (int j = 0; j <= i; j++, p++) {
          w[p] += factor * w[scratch + j];
        }
      }
      for (int i = 0; i < d; i++) {
        w[a + Packed.index(i, k)] = w[scratch + i] * reciprocal;
      }
      w[a + Packed.index(k, k)] = reciprocal;
    }
  }

  @Override
  public void denseSubtractOuter(int d, double[] x, double[] y, double[] a) {
    for (int i = 0; i < d; i++) {
      double factor = x[i];
      for (int j = 0; j < d; j++) {
        a[i * d + j] -= factor * y[j];
      }
    }
  }
}
