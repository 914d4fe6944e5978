package fastlssm.bench;

import dev.ludovic.netlib.lapack.NativeLAPACK;
import fastlssm.internal.Matrices;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Backends;
import org.netlib.util.intW;

/** The smoothed means by LAPACK's banded Cholesky, from a band that is already built. */
final class BandedSolver {
  private final int size;
  private final int width;
  private final double[] band;
  private final double[] right;
  private final double[] factor;

  BandedSolver(KnownSystem system) {
    Backends.require(Backend.NATIVE);
    int d = system.workload().d;
    int steps = system.workload().steps;
    size = (steps + 1) * d;
    width = 2 * d;
    band = new double[size * width];
    factor = new double[band.length];
    right = new double[size];
    double[] a = system.parameters().dynamics().mean();
    double[] gram = system.parameters().dynamics().gram();
    for (int n = 0; n <= steps; n++) {
      double[] block =
          Matrices.plus(Matrices.identity(d, n == 0 ? 1e-3 : 1), n < steps ? 1 : 0, gram);
      double[] shift = new double[d];
      if (n > 0) {
        system.addReadings(n - 1, block, shift);
      }
      System.arraycopy(shift, 0, right, n * d, d);
      for (int j = 0; j < d; j++) {
        for (int i = j; i < width; i++) {
          band[(n * d + j) * width + i - j] = i < d ? block[i * d + j] : -a[(i - d) * d + j];
        }
      }
    }
  }

  double[] solve() {
    System.arraycopy(band, 0, factor, 0, band.length);
    double[] means = right.clone();
    intW info = new intW(0);
    NativeLAPACK.getInstance().dpbtrf("L", size, width - 1, factor, width, info);
    if (info.val != 0) {
      throw new IllegalStateException("dpbtrf returned " + info.val);
    }
    NativeLAPACK.getInstance().dpbtrs("L", size, width - 1, 1, factor, width, means, size, info);
    return means;
  }
}
