package fastlssm.cli.report;

import fastlssm.Panel;
import java.util.List;

/** One series in bins of several steps, each with its extremes and its number of gaps. */
final class Bins {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private static final double[] HIDDEN = {NONE, 0};

  private final SeriesSource source;
  private final List<SeriesSource.Band> bands;
  private final int series;
  private final int width;
  private final double[][] arrays;

  Bins(SeriesSource source, int series, int width) {
    this.source = source;
    this.series = series;
    this.width = width;
    bands = source.bands();
    arrays = new double[arrays(source)][count(source.steps(), width)];
  }

  /** Returns the number of arrays in {@link #pack}. */
  static int arrays(SeriesSource source) {
    return 5 + 2 * source.bands().size();
  }

  /** Returns how many groups of a size it takes to hold so many items. */
  static int count(int items, int size) {
    return (items - 1) / size + 1;
  }

  /** Fills a bin, given the estimates at its steps. */
  void fill(int bin, double[] means) {
    int from = bin * width;

    Scan scan = new Scan(from);
    scan.take(source.reading(), series, from, means, source.gapsOnly());
    arrays[0][bin] = scan.readingLow;
    arrays[1][bin] = scan.readingHigh;
    arrays[2][bin] = scan.low;
    arrays[3][bin] = scan.high;
    // An interval is slow to compute, so a bin takes three: at its extreme estimates, and mid-gap,
    // where it is widest.
    int[] steps =
        scan.low <= scan.high ? new int[] {scan.lowest, scan.highest, scan.deepest} : new int[0];
    for (int k = 0; k < bands.size(); k++) {
      double bottom = NONE;
      double top = -NONE;
      for (int step : steps) {
        for (double end : bands.get(k).at(step, series)) {
          if (!Double.isNaN(end)) {
            bottom = Math.min(bottom, Math.min(scan.low, end));
            top = Math.max(top, Math.max(scan.high, end));
          }
        }
      }
      arrays[4 + 2 * k][bin] = bottom;
      arrays[5 + 2 * k][bin] = top;
    }
    arrays[arrays.length - 1][bin] = scan.gaps;
  }

  /** The extremes of a bin's readings and estimates, and its gaps. */
  private static final class Scan {
    double readingLow = NONE;
    double readingHigh = -NONE;
    double low = NONE;
    double high = -NONE;
    int gaps;

    // The steps of the extreme estimates, and the middle of the longest gap.
    int lowest;
    int highest;
    int deepest;

    Scan(int from) {
      lowest = from;
      highest = from;
      deepest = from;
    }

    void take(Panel.Cells readings, int series, int from, double[] means, boolean gapsOnly) {
      for (int n = 0, run = 0, longest = 0; n < means.length; n++) {
        double reading = readings.at(from + n, series);
        int gap = SeriesSource.gap(reading);
        readingLow = reading < readingLow ? reading : readingLow;
        readingHigh = reading > readingHigh ? reading : readingHigh;
        gaps += gap;
        run = (run + 1) * gap;
        // Infinite where no estimate is shown, so that the next branches stay predictable.
        double hidden = HIDDEN[gap | (gapsOnly ? 0 : 1)];
        if (run > longest) {
          longest = run;
          deepest = from + n - run / 2;
        }
        if (means[n] + hidden < low) {
          low = means[n];
          lowest = from + n;
        }
        if (means[n] - hidden > high) {
          high = means[n];
          highest = from + n;
        }
      }
    }
  }

  /** Packs the low and high of the readings, the estimates and each band, and then the gaps. */
  String pack() {
    return PackedArrays.pack(arrays);
  }
}
