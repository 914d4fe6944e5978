package fastlssm.cli.report;

import java.util.List;

/** One series in bins of several steps, each with its extremes and its number of gaps. */
final class Bins {
  private static final double NONE = Double.POSITIVE_INFINITY;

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
    int to = from + means.length;
    double readingLow = NONE;
    double readingHigh = -NONE;
    double low = NONE;
    double high = -NONE;
    int gaps = 0;
    int run = 0;
    int longest = 0;
    int deepest = from;
    int lowest = from;
    int highest = from;
    for (int step = from; step < to; step++) {
      double reading = source.reading().at(step, series);
      if (!Double.isNaN(reading)) {
        readingLow = reading < readingLow ? reading : readingLow;
        readingHigh = reading > readingHigh ? reading : readingHigh;
        run = 0;
        if (source.gapsOnly()) {
          continue;
        }
      } else {
        gaps++;
        if (++run > longest) {
          longest = run;
          deepest = step - run / 2;
        }
      }
      double mean = means[step - from];
      lowest = mean < low ? step : lowest;
      highest = mean > high ? step : highest;
      low = mean < low ? mean : low;
      high = mean > high ? mean : high;
    }
    arrays[0][bin] = readingLow;
    arrays[1][bin] = readingHigh;
    arrays[2][bin] = low;
    arrays[3][bin] = high;
    // An interval is slow to compute, so a bin takes three: at its extreme estimates, and mid-gap,
    // where it is widest.
    int[] steps = low <= high ? new int[] {lowest, highest, deepest} : new int[0];
    for (int k = 0; k < bands.size(); k++) {
      double bottom = NONE;
      double top = -NONE;
      for (int step : steps) {
        for (double end : bands.get(k).at(step, series)) {
          if (!Double.isNaN(end)) {
            bottom = Math.min(bottom, Math.min(low, end));
            top = Math.max(top, Math.max(high, end));
          }
        }
      }
      arrays[4 + 2 * k][bin] = bottom;
      arrays[5 + 2 * k][bin] = top;
    }
    arrays[arrays.length - 1][bin] = gaps;
  }

  /** Packs the low and high of the readings, the estimates and each band, and then the gaps. */
  String pack() {
    return PackedArrays.pack(arrays);
  }
}
