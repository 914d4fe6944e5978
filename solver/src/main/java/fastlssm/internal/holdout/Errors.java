package fastlssm.internal.holdout;

/** Sums up the errors of estimates of readings that were held out. Not thread-safe. */
public final class Errors {
  /** The half-width of a Gaussian 95% interval, in standard deviations. */
  public static final double Z95 = 1.959963984540054;

  private long count;
  private long covered;
  private double squares;
  private double absolute;

  /** Adds an estimate's error, given the standard deviation that was claimed for it. */
  public void add(double error, double deviation) {
    add(error, Math.abs(error) <= Z95 * deviation);
  }

  /** Adds an estimate's error, given whether its 95% interval held the reading. */
  public void add(double error, boolean inside) {
    count++;
    covered += inside ? 1 : 0;
    squares += error * error;
    absolute += Math.abs(error);
  }

  /** Returns the number of estimates. */
  public long count() {
    return count;
  }

  /** Returns the mean squared error; NaN if there are no estimates, as for the next three. */
  public double mse() {
    return squares / (double) count;
  }

  /** Returns the root mean square error. */
  public double rmse() {
    return Math.sqrt(mse());
  }

  /** Returns the mean absolute error. */
  public double mae() {
    return absolute / (double) count;
  }

  /** Returns the share of the 95% intervals that held their reading. */
  public double coverage() {
    return (double) covered / (double) count;
  }
}
