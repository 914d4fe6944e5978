package fastlssm.bench;

import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.invertSPD;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multAdd;
import static org.ejml.dense.row.CommonOps_DDRM.multAddTransB;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;
import static org.ejml.dense.row.CommonOps_DDRM.subtract;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A plain Kalman filter and RTS smoother on EJML. It conditions in information form, so that it
 * never inverts a matrix as large as the number of series.
 */
final class EjmlSmoother {
  private EjmlSmoother() {}

  /** Returns the smoothed means of x₀ to x_N. It also computes their covariances. */
  static double[] smooth(KnownSystem system) {
    int d = system.workload().d;
    int steps = system.workload().steps;
    DMatrixRMaj a = DMatrixRMaj.wrap(d, d, system.parameters().dynamics().mean());
    DMatrixRMaj[] mean = new DMatrixRMaj[steps + 1];
    DMatrixRMaj[] covariance = new DMatrixRMaj[steps + 1];
    DMatrixRMaj[] predicted = new DMatrixRMaj[steps + 1];
    DMatrixRMaj[] gain = new DMatrixRMaj[steps];
    DMatrixRMaj square = new DMatrixRMaj(d, d);
    DMatrixRMaj precision = new DMatrixRMaj(d, d);
    DMatrixRMaj ahead = new DMatrixRMaj(d, 1);
    DMatrixRMaj shift = new DMatrixRMaj(d, 1);
    mean[0] = new DMatrixRMaj(d, 1);
    covariance[0] = DMatrixRMaj.wrap(d, d, Matrices.identity(d, 1000));
    for (int n = 1; n <= steps; n++) {
      predicted[n] = CommonOps_DDRM.identity(d);
      multAdd(a, multTransB(covariance[n - 1], a, square), predicted[n]);
      invertSPD(predicted[n], precision);
      gain[n - 1] = mult(square, precision, null);
      mult(precision, mult(a, mean[n - 1], ahead), shift);
      system.addReadings(n - 1, precision.data, shift.data);
      covariance[n] = new DMatrixRMaj(d, d);
      invertSPD(precision, covariance[n]);
      mean[n] = mult(covariance[n], shift, null);
    }
    for (int n = steps - 1; n >= 0; n--) {
      addEquals(
          mean[n], mult(gain[n], subtract(mean[n + 1], mult(a, mean[n], ahead), ahead), shift));
      mult(gain[n], subtract(covariance[n + 1], predicted[n + 1], precision), square);
      multAddTransB(square, gain[n], covariance[n]);
    }
    return Arrays.stream(mean).flatMapToDouble(x -> Arrays.stream(x.data)).toArray();
  }
}
