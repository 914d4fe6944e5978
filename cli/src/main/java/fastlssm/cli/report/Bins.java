package fastlssm.cli.report;

/** One series in bins of several steps, each with its extremes and its number of gaps. */
final class Bins {
  /** The arrays of {@link #pack}. */
  static final int ARRAYS = 7;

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
      double mean = source.mean().at(step, series);
      lowest = mean < low ? step : lowest;
      highest = mean > high ? step : highest;
      low = mean < low ? mean : low;
      high = mean > high ? mean : high;
    }
    arrays[0][bin] = readingLow;
    arrays[1][bin] = readingHigh;
    arrays[2][bin] = low;
    arrays[3][bin] = high;
    arrays[4][bin] = Double.NaN;
    arrays[5][bin] = Double.NaN;
    // An interval is slow to compute, so a bin takes three: at its extreme estimates, and mid-gap,
    // where it is widest.
    for (int step : low <= high ? new int[] {lowest, highest, deepest} : new int[0]) {
      for (double end : source.band().at(step, series)) {
        if (!Double.isNaN(end)) {
          low = Math.min(low, end);
          high = Math.max(high, end);
          arrays[4][bin] = low;
          arrays[5][bin] = high;
        }
      }
    }
    arrays[6][bin] = gaps;
  }

  /** Packs the low and high of the readings, the estimates and the band, and then the gaps. */
  String pack() {
    return PackedArrays.pack(arrays);
  }
}
