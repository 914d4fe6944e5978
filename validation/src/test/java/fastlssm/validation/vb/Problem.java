package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;

import fastlssm.internal.Gamma;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;

/** Random gappy readings of a random state-space model, with priors that are not the defaults. */
final class Problem implements Readings {
  final int d;
  final Prior prior;
  final Parameters start;
  final double[][][] values;
  private final int series;

  Problem(long seed, int d, int series, double missing, int... lengths) {
    this.d = d;
    this.series = series;
    Random random = new Random(seed);
    SimpleMatrix a = Dense.orthogonal(random, d).scale(0.9);
    SimpleMatrix c = Dense.random(random, series, d);
    values = new double[lengths.length][][];
    for (int s = 0; s < lengths.length; s++) {
      values[s] = new double[lengths[s]][];
      SimpleMatrix x = Dense.random(random, d, 1);
      for (int n = 0; n < lengths[s]; n++) {
        x = a.mult(x).plus(Dense.random(random, d, 1));
        values[s][n] =
            Arrays.stream(Dense.flat(c.mult(x)))
                .map(y -> random.nextDouble() < missing ? Double.NaN : y + random.nextGaussian())
                .toArray();
      }
    }
    prior =
        new Prior(
            new Gamma(0.5, 0.2),
            new Gamma(0.1, 0.3),
            new Gamma(0.3, 0.4),
            1e-8,
            Dense.flat(Dense.random(random, d, 1)),
            Dense.flat(Dense.positiveDefinite(random, d)));
    start = Parameters.startingFrom(d, Dense.random(random, series, d).toArray2());
  }

  /** Returns the parameters after a few iterations without rotation. */
  Parameters warmed(States states) {
    Parameters q = start;
    for (int i = 0; i < 3; i++) {
      q = q.updatedFrom(states.smooth(q), prior, SERIAL);
    }
    return q;
  }

  @Override
  public int series() {
    return series;
  }

  @Override
  public int[] lengths() {
    return Arrays.stream(values).mapToInt(sequence -> sequence.length).toArray();
  }

  @Override
  public void read(int sequence, int step, double[] row) {
    System.arraycopy(values[sequence][step], 0, row, 0, series);
  }
}
