package fastlssm.lapack.internal;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.SingleLaneArithmetic;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;
import java.util.Objects;
import org.netlib.util.intW;

/**
 * The block operations on BLAS and LAPACK. They are column-major and so see every matrix
 * transposed: products swap their factors, and our lower triangle is their upper one.
 */
final class NativeArithmetic extends SingleLaneArithmetic {
  private static final ThreadLocal<intW> INFO = ThreadLocal.withInitial(() -> new intW(0));

  private final BLAS blas;
  private final LAPACK lapack;
  private final String library;

  NativeArithmetic(BLAS blas, LAPACK lapack, String library) {
    this.blas = blas;
    this.lapack = lapack;
    this.library = library;
  }

  @Override
  public Backend backend() {
    return Backend.NATIVE;
  }

  @Override
  public String description() {
    return "native (" + library + ")";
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
    blas.dgemm("N", "T", n, m, k, 1, w, b, ldb, w, a, lda, add ? 1 : 0, w, c, ldc);
  }

  @Override
  public void multiplyLower(double[] w, int d, int a, int b, int c, boolean add) {
    multiply(w, d, d, d, a, d, b, d, c, d, add);
  }

  @Override
  public void apply(double[] w, int d, int a, int x, int y, boolean add) {
    if (d < 16) {
      // The call through JNI would take longer than the arithmetic.
      super.apply(w, d, a, x, y, add);
    } else {
      blas.dgemv("N", d, d, 1, w, a, d, w, x, 1, add ? 1 : 0, w, y, 1);
    }
  }

  @Override
  public void invert(double[] w, int d, int psi, int u, int pivots, int scratch) {
    // The LAPACK wrappers check nothing.
    Objects.checkFromIndexSize(scratch, d * d, w.length);
    for (int i = 0, p = psi; i < d; p += ++i) {
      for (int j = 0; j <= i; j++) {
        w[scratch + i * d + j] = w[p + j] - w[u + i * d + j];
      }
    }
    intW info = INFO.get();
    lapack.dpotrf("U", d, w, scratch, d, info);
    for (int i = 0; i < d; i++) {
      double root = w[scratch + i * d + i];
      w[pivots + i] = root * root;
    }
    if (info.val == 0) {
      lapack.dpotri("U", d, w, scratch, d, info);
    }
    if (info.val != 0) {
      Arrays.fill(w, pivots, pivots + d, Double.NaN);
    }
    Packed.pack(d, w, scratch, w, psi);
  }

  @Override
  public void weigh(
      double[] w, int steps, int n, int k, int weights, double[] table, int out, int ldo) {
    blas.dgemm("N", "N", n, steps, k, 1, table, 0, n, w, weights, k, 0, w, out, ldo);
  }

  @Override
  public void denseMultiply(int d, double[] a, double[] b, double[] c) {
    blas.dgemm("N", "N", d, d, d, 1, b, d, a, d, 0, c, d);
  }

  @Override
  public void denseSubtractOuter(int d, double[] x, double[] y, double[] a) {
    blas.dger(d, d, -1, y, 1, x, 1, a, d);
  }
}
