package fastlssm.bench;

import fastlssm.kalman.KalmanFilter;
import fastlssm.kalman.LinearSystem;
import java.util.Random;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** One prediction and one update at 4 states and 2 observations, beside Hipparchus' filter. */
public class StepFilterBenchmark extends Timed {
  private static final int ROWS = 1024;
  private static final double[][] A = {{1, 0, 0.1, 0}, {0, 1, 0, 0.1}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  private static final double[][] C = {{1, 0, 0, 0}, {0, 1, 0, 0}};
  private static final double[][] Q = {
    {0.02, 0, 0.01, 0}, {0, 0.02, 0, 0.01}, {0.01, 0, 0.1, 0}, {0, 0.01, 0, 0.1}
  };
  private static final double[][] R = {{1, 0.3}, {0.3, 2}};

  private record Reading(RealVector value, RealMatrix noise) implements Measurement {
    @Override
    public double getTime() {
      return 0;
    }

    @Override
    public RealVector getValue() {
      return value;
    }

    @Override
    public RealMatrix getCovariance() {
      return noise;
    }
  }

  private final double[][] rows = new double[ROWS][];
  private final Reading[] readings = new Reading[ROWS];
  private final double[] mean = new double[4];
  private KalmanFilter filter;
  private LinearKalmanFilter<Reading> peer;
  private int next;

  /** Builds both filters and their readings, and checks that they agree. */
  @Setup
  public void prepare() {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(4);
    filter = KalmanFilter.of(LinearSystem.of(A, C, Q, R, new double[4], identity.getData()));
    LinearEvolution evolution =
        new LinearEvolution(
            MatrixUtils.createRealMatrix(A),
            null,
            null,
            MatrixUtils.createRealMatrix(Q),
            MatrixUtils.createRealMatrix(C));
    peer =
        new LinearKalmanFilter<>(
            new CholeskyDecomposer(1e-12, 1e-15),
            reading -> evolution,
            new ProcessEstimate(0, MatrixUtils.createRealVector(new double[4]), identity));
    Random random = new Random(1);
    for (int n = 0; n < ROWS; n++) {
      rows[n] = new double[] {random.nextGaussian(), random.nextGaussian()};
      readings[n] =
          new Reading(MatrixUtils.createRealVector(rows[n]), MatrixUtils.createRealMatrix(R));
      filter.predict();
      filter.condition(rows[n]);
      RealVector theirs = peer.estimationStep(readings[n]).getState();
      if (!(theirs.getDistance(MatrixUtils.createRealVector(filter.mean(mean))) < 1e-10)) {
        throw new IllegalStateException("the filters disagree at step " + n);
      }
    }
  }

  /** This library's step, with its log-likelihood and a copy of the mean. */
  @Benchmark
  public double[] stepFilter() {
    filter.predict();
    filter.condition(rows[next++ & (ROWS - 1)]);
    return filter.mean(mean);
  }

  /** Hipparchus' step, with its matrices and readings built beforehand. */
  @Benchmark
  public ProcessEstimate hipparchusFilter() {
    return peer.estimationStep(readings[next++ & (ROWS - 1)]);
  }
}
