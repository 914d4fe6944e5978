package fastlssm.internal;

import java.util.List;

/**
 * What one look at a series shows.
 *
 * @param count the number of readings
 * @param mean their mean, or NaN if there are none
 * @param deviation their standard deviation
 * @param sign the side of the mean on which the first clearly different reading lies
 * @param longestRun the most equal readings in a row
 * @param fingerprint a hash of the readings and their steps
 */
public record SeriesSummary(
    long count, double mean, double deviation, int sign, int longestRun, long fingerprint) {

  /** Summarises the pieces of a series, in which NaN is a gap. No square over- or underflows. */
  public static SeriesSummary of(List<double[]> pieces) {
    long count = 0;
    long fingerprint = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double previous = Double.NaN;
    int run = 0;
    int longestRun = 0;
    for (double[] piece : pieces) {
      for (double y : piece) {
        fingerprint = Long.rotateLeft(fingerprint, 23) * 31 + Double.doubleToLongBits(y);
        if (!Double.isNaN(y)) {
          count++;
          least = y < least ? y : least;
          most = y > most ? y : most;
          run = y == previous ? run + 1 : 1;
          longestRun = Math.max(longestRun, run);
          previous = y;
        }
      }
    }
    double half = most / 2 - least / 2;
    if (!(half >= Double.MIN_NORMAL)) {
      return new SeriesSummary(count, previous, 0, 1, longestRun, fingerprint);
    }
    double middle = least + half;
    double mean = middle + half * power(pieces, middle, 1 / half, false) / (double) count;
    double deviation = half * Math.sqrt(power(pieces, mean, 1 / half, true) / (double) count);
    return new SeriesSummary(
        count, mean, deviation, side(pieces, mean, deviation), longestRun, fingerprint);
  }

  private static double power(List<double[]> pieces, double centre, double factor, boolean square) {
    double sum = 0;
    for (double[] piece : pieces) {
      for (double y : piece) {
        double z = (y - centre) * factor;
        if (!Double.isNaN(y)) {
          sum += square ? z * z : z;
        }
      }
    }
    return sum;
  }

  private static int side(List<double[]> pieces, double mean, double deviation) {
    for (double[] piece : pieces) {
      for (double y : piece) {
        // An irrational threshold, so that no tidy reading lies on it.
        if (Math.abs(y - mean) > deviation / Math.PI) {
          return y > mean ? 1 : -1;
        }
      }
    }
    return 1;
  }
}
