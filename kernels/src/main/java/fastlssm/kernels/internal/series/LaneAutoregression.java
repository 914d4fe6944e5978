package fastlssm.kernels.internal.series;

import static fastlssm.kernels.internal.backend.AutoregressionState.MEAN;
import static fastlssm.kernels.internal.backend.AutoregressionState.NOISE;
import static fastlssm.kernels.internal.backend.AutoregressionState.PHI;
import static fastlssm.kernels.internal.backend.AutoregressionState.PRODUCT;
import static fastlssm.kernels.internal.backend.AutoregressionState.SHOCK;
import static fastlssm.kernels.internal.backend.AutoregressionState.SQUARES;
import static fastlssm.kernels.internal.backend.AutoregressionState.VARIANCE;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import java.util.Arrays;
import java.util.List;

/**
 * The Kalman filter and smoother of rₙ = φ rₙ₋₁ + N(0, q), yₙ = rₙ + N(0, v), with a series in each
 * lane. Each piece of a series starts from the stationary distribution. Not thread-safe.
 */
public final class LaneAutoregression {
  /** Few enough steps that a product of variances above 10⁻⁹ cannot underflow. */
  private static final int CHUNK = 16;

  private final Arena arena;
  private final int lanes;
  private final int[] lengths;
  private final int state;
  private final int values;
  private final int moments;
  private final double[] logs;

  /** Allocates room for pieces of these lengths in each lane. */
  public LaneAutoregression(Arithmetic arithmetic, int[] lengths) {
    this.lengths = lengths.clone();
    arena = new Arena(arithmetic);
    lanes = arena.lanes;
    long steps = Arrays.stream(lengths).asLongStream().sum();
    state = arena.take(SQUARES + 1);
    values = arena.take(steps);
    moments = arena.take(2 * steps);
    logs = new double[lanes];
    arena.open();
    for (int lane = 0; lane < lanes; lane++) {
      set(lane, 0, 1, 1);
    }
  }

  /** Puts the pieces of a series, times a factor, in a lane. NaN is a gap. */
  public void load(int lane, List<double[]> pieces, double factor) {
    double[] w = arena.memory();
    int at = values + lane;
    for (double[] piece : pieces) {
      for (double y : piece) {
        w[at] = factor * y;
        at += lanes;
      }
    }
  }

  /** Sets a lane's φ, the stationary variance of r, and v. Their sum should be near 1. */
  public void set(int lane, double persistence, double variance, double noise) {
    double[] w = arena.memory();
    w[at(PHI, lane)] = persistence;
    w[at(SHOCK, lane)] = variance * (1 - persistence * persistence);
    w[at(NOISE, lane)] = noise;
  }

  /** Filters, for {@link #squares} and {@link #logDeterminant} alone. */
  public void filter() {
    run(0);
  }

  /** Filters and smooths, for {@link #read}. */
  public void smooth() {
    run(2 * lanes);
    for (int piece = 0, first = 0; piece < lengths.length; first += lengths[piece++]) {
      arena.arithmetic.smoothAutoregression(
          arena.memory(), lengths[piece], state, moments + 2 * first * lanes);
    }
  }

  /** Returns the sum of a lane's squared innovations, each over its variance. */
  public double squares(int lane) {
    return arena.memory()[at(SQUARES, lane)];
  }

  /** Returns the sum of the logarithms of a lane's innovation variances. */
  public double logDeterminant(int lane) {
    return logs[lane] + Math.log(arena.memory()[at(PRODUCT, lane)]);
  }

  /** Copies out the smoothed means and variances of one piece, undoing the load's factor. */
  public void read(int lane, int piece, double factor, double[] means, double[] variances) {
    double[] w = arena.memory();
    int at = moments + 2 * Arrays.stream(lengths, 0, piece).sum() * lanes + lane;
    double unit = 1 / factor;
    for (int n = 0; n < lengths[piece]; n++, at += 2 * lanes) {
      means[n] = w[at] * unit;
      variances[n] = w[at + lanes] * unit * unit;
    }
  }

  private void run(int stride) {
    double[] w = arena.memory();
    Arrays.fill(logs, 0);
    Arrays.fill(w, at(PRODUCT, 0), at(PRODUCT, lanes), 1);
    arena.clear(at(SQUARES, 0), 1);
    int first = 0;
    for (int length : lengths) {
      for (int lane = 0; lane < lanes; lane++) {
        double phi = w[at(PHI, lane)];
        w[at(MEAN, lane)] = 0;
        w[at(VARIANCE, lane)] = w[at(SHOCK, lane)] / (1 - phi * phi);
      }
      for (int n = first; n < first + length; n += CHUNK) {
        int count = Math.min(CHUNK, first + length - n);
        arena.arithmetic.filterAutoregression(
            w, count, state, values + n * lanes, moments + n * stride, stride);
        takeLogs(w);
      }
      first += length;
    }
  }

  private void takeLogs(double[] w) {
    for (int lane = 0, p = at(PRODUCT, 0); lane < lanes; lane++, p++) {
      if (w[p] < 1e-150 || w[p] > 1e150) {
        logs[lane] += Math.log(w[p]);
        w[p] = 1;
      }
    }
  }

  private int at(int element, int lane) {
    return state + element * lanes + lane;
  }
}
