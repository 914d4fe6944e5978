package fastlssm.cli.report;

/** One series in bins of several steps, each with its extremes and its number of gaps. */
final class Bins {
  /** The arrays of {@link #pack}. */
  static final int ARRAYS = 7;

  private static final double Z = 1.959964;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final SeriesSource source;
  private final int series;
  private final int width;
  private final double[][] arrays;

  Bins(SeriesSource source, int series, int width) {
    this.source = source;
    this.series = series;
    this.width = width;
    arrays = new double[ARRAYS][count(source.steps(), width)];
  }

  /** Returns how many groups of a size it takes to hold so many items. */
  static int count(int items, int size) {
    return (items - 1) / size + 1;
  }

  void fill(int bin) {
    int from = bin * width;
    int to = from + Math.min(width, source.steps() - from);
    double readingLow = NONE;
    double readingHigh = -NONE;
    double low = NONE;
    double high = -NONE;
    int gaps = 0;
    int run = 0;
    int longest = 0;
    int deepest = from;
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
      double mean = source.mean().at(step, series);
      low = mean < low ? mean : low;
      high = mean > high ? mean : high;
    }
    arrays[0][bin] = readingLow;
    arrays[1][bin] = readingHigh;
    arrays[2][bin] = low;
    arrays[3][bin] = high;
    // A standard deviation is slow to compute, so a bin takes one, mid-gap, where it is largest.
    double reach = low <= high ? Z * source.deviation().at(deepest, series) : Double.NaN;
    arrays[4][bin] = low - reach;
    arrays[5][bin] = high + reach;
    arrays[6][bin] = gaps;
  }

  /** Packs the low and high of the readings, the estimates and the band, and then the gaps. */
  String pack() {
    return PackedArrays.pack(arrays);
  }
}
