package fastlssm.validation.online;

import fastlssm.validation.Dense;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;

/** Rows from a random 12-series, 3-state system, and a true Kalman filter's predictions of them. */
record OnlineSystem(double[][] rows, double[][] best, double noisePrecision) {
  static final int SERIES = 12;
  static final int STATES = 3;

  /** The seed also picks the persistence and the noise level. */
  static OnlineSystem simulate(int seed, int steps, double gaps) {
    Random random = new Random(7919L * seed + 1);
    double radius = new double[] {0.95, 0.7, 0.99, 0.9}[seed % 4];
    double noise = new double[] {1, 0.1, 2, 0.5, 0.3}[seed % 5];
    SimpleMatrix basis = Dense.orthogonal(random, STATES);
    SimpleMatrix a =
        seed % 3 == 0
            ? basis.mult(SimpleMatrix.diag(radius, 0.8, 0.5)).mult(basis.transpose())
            : basis.scale(radius);
    SimpleMatrix c = Dense.random(random, SERIES, STATES);
    SimpleMatrix z = Dense.random(random, STATES, 1);
    SimpleMatrix mean = new SimpleMatrix(STATES, 1);
    SimpleMatrix covariance = SimpleMatrix.identity(STATES);
    double[][] rows = new double[steps][];
    double[][] best = new double[steps][];
    for (int n = 0; n < steps; n++) {
      rows[n] = Dense.flat(c.mult(z).plus(noise, Dense.random(random, SERIES, 1)));
      best[n] = Dense.flat(c.mult(mean));
      boolean empty = random.nextDouble() < gaps / 4;
      for (int m = 0; m < SERIES; m++) {
        if (empty || random.nextDouble() < gaps) {
          rows[n][m] = Double.NaN;
          continue;
        }
        SimpleMatrix row = c.getRow(m);
        SimpleMatrix spread = covariance.mult(row.transpose());
        double variance = row.dot(spread) + noise * noise;
        mean = mean.plus((rows[n][m] - row.dot(mean)) / variance, spread);
        covariance = covariance.minus(spread.mult(spread.transpose()).divide(variance));
      }
      z = a.mult(z).plus(Dense.random(random, STATES, 1));
      mean = a.mult(mean);
      covariance = a.mult(covariance).mult(a.transpose()).plus(SimpleMatrix.identity(STATES));
    }
    return new OnlineSystem(rows, best, 1 / (noise * noise));
  }

  /** Returns some rows as a table with a time column. */
  String csv(int from, int to) {
    StringBuilder text = new StringBuilder("time,a,b,c,d,e,f,g,h,i,j,k,l\n");
    for (int n = from; n < to; n++) {
      text.append(n);
      for (double value : rows[n]) {
        text.append(',').append(Double.isNaN(value) ? "" : Double.toString(value));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
