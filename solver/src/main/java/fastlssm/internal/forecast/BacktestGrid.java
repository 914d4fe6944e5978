package fastlssm.internal.forecast;

import java.util.stream.IntStream;

/**
 * The steps from which a history is backtested, and how far ahead.
 *
 * @param steps the origins, in rising order
 * @param horizons 1, 2, 4 and so on
 * @param stride every so many origins also get a {@link SharedForecast}, which costs more
 */
record BacktestGrid(int[] steps, int[] horizons, int stride) {
  private static final int MOST = 600;
  private static final int MOST_SHARED = 200;
  private static final int FEWEST_SHARED = 20;
  private static final int FURTHEST = 1024;

  /** The most cells over which the states are filtered, unless that leaves too few origins. */
  private static final int CELLS = 1_000_000;

  /** Spreads origins over all but the first fifth of a history, in step with no cycle. */
  static BacktestGrid of(int length, int series) {
    int from = Math.min(length - 1, Math.max(2, length / 5));
    int range = Math.max(1, length - 1 - from);
    int count = Math.min(range, series > 200 ? MOST / 4 : MOST);
    double golden = (Math.sqrt(5) - 1) / 2;
    int[] steps =
        IntStream.range(0, count)
            .map(i -> from + (int) ((i + i * golden % 1) * range / count))
            .distinct()
            .toArray();
    int furthest = Math.min(FURTHEST, Math.max(1, length / 4));
    int shared = Math.max(FEWEST_SHARED, Math.min(MOST_SHARED, CELLS / Deviations.WINDOW / series));
    return new BacktestGrid(
        steps,
        IntStream.iterate(1, h -> h <= furthest, h -> 2 * h).toArray(),
        (steps.length + shared - 1) / shared);
  }

  /** Returns the origins that get a shared forecast. */
  int[] shared() {
    return IntStream.iterate(0, o -> o < steps.length, o -> o + stride)
        .map(o -> steps[o])
        .toArray();
  }
}
