package fastlssm.internal.panel;

import fastlssm.kernels.internal.memory.Gaps;
import java.io.Serializable;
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
    long count, double mean, double deviation, int sign, int longestRun, long fingerprint)
    implements Serializable {

  private static final int BLOCK = 1024;

  /** Summarises the pieces of a series, in which NaN is a gap. No square over- or underflows. */
  public static SeriesSummary of(List<double[]> pieces) {
    double[] kept = new double[BLOCK + 1];
    Scan scan = new Scan();
    for (double[] piece : pieces) {
      for (int from = 0; from < piece.length; from += BLOCK) {
        scan.add(kept, scan.compact(piece, from, kept));
      }
    }
    double half = scan.most / 2 - scan.least / 2;
    if (!(half >= Double.MIN_NORMAL)) {
      return new SeriesSummary(scan.count, scan.previous, 0, 1, scan.longestRun, scan.fingerprint);
    }
    double middle = scan.least + half;
    double count = (double) scan.count;
    double mean = middle + half * power(pieces, middle, 1 / half, false) / count;
    double deviation = half * Math.sqrt(power(pieces, mean, 1 / half, true) / count);
    return new SeriesSummary(
        scan.count,
        mean,
        deviation,
        side(pieces, mean, deviation),
        scan.longestRun,
        scan.fingerprint);
  }

  /** Returns the summary of two separate pieces of a series. */
  public SeriesSummary plus(SeriesSummary other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    double share = (double) other.count / (double) (count + other.count);
    double within =
        Math.hypot(Math.sqrt(1 - share) * deviation, Math.sqrt(share) * other.deviation);
    return new SeriesSummary(
        count + other.count,
        mean + share * (other.mean - mean),
        Math.hypot(within, Math.sqrt(share * (1 - share)) * (other.mean - mean)),
        sign,
        Math.max(longestRun, other.longestRun),
        31 * fingerprint + other.fingerprint);
  }

  private static double power(List<double[]> pieces, double centre, double factor, boolean square) {
    double sum = 0;
    for (double[] piece : pieces) {
      for (double y : piece) {
        double z = Gaps.orZero((y - centre) * factor);
        sum += square ? z * z : z;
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

  private static final class Scan {
    long count;
    long fingerprint;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double previous = Double.NaN;
    int longestRun;
    private int run;

    /** Copies the readings of one block to {@code kept}, and returns their number. */
    int compact(double[] piece, int from, double[] kept) {
      int size = 0;
      long hash = fingerprint;
      for (int n = from, end = Math.min(piece.length, from + BLOCK); n < end; n++) {
        long present = Gaps.present(piece[n]);
        hash = Long.rotateLeft(hash, 23) * 31 + (Double.doubleToRawLongBits(piece[n]) | ~present);
        kept[size] = piece[n];
        size -= (int) present;
      }
      fingerprint = hash;
      return size;
    }

    void add(double[] kept, int size) {
      count += size;
      for (int i = 0; i < size; i++) {
        double y = kept[i];
        least = y < least ? y : least;
        most = y > most ? y : most;
        run = y == previous ? run + 1 : 1;
        longestRun = Math.max(longestRun, run);
        previous = y;
      }
    }
  }
}
