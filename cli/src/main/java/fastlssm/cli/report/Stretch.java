package fastlssm.cli.report;

import java.util.List;
import java.util.Map;

/** A run of one series' steps at full resolution. */
record Stretch(int from, int length) {
  private static final double[] NO_BAND = {Double.NaN, Double.NaN};

  /** Returns the number of arrays in {@link #data}. */
  static int arrays(SeriesSource source) {
    return 2 + 2 * source.bands().size();
  }

  /** Returns a stretch within the given steps that shows where their longest gap begins or ends. */
  static Stretch atLongestGap(SeriesSource source, int series, int from, int to, int length) {
    int centre = from + (to - from) / 2;
    int longest = 0;
    int run = 0;
    for (int step = from; step < to; step++) {
      run = (run + 1) * SeriesSource.gap(source.reading().at(step, series));
      if (run > longest) {
        longest = run;
        centre = step - run < from ? step : step - run;
      }
    }
    return new Stretch(Math.max(from, Math.min(to - length, centre - length / 2)), length);
  }

  /** Returns the stretch with its readings, estimates and the ends of their bands packed. */
  Map<String, Object> data(SeriesSource source, int series) {
    List<SeriesSource.Band> bands = source.bands();
    double[][] arrays = new double[arrays(source)][length];
    for (int i = 0; i < length; i++) {
      double reading = source.reading().at(from + i, series);
      boolean estimated = Double.isNaN(reading) || !source.gapsOnly();
      arrays[0][i] = reading;
      arrays[1][i] = estimated ? source.mean().at(from + i, series) : Double.NaN;
      for (int k = 0; k < bands.size(); k++) {
        double[] band = estimated ? bands.get(k).at(from + i, series) : NO_BAND;
        arrays[2 + 2 * k][i] = band[0];
        arrays[3 + 2 * k][i] = band[1];
      }
    }
    return Map.of("from", from, "length", length, "data", PackedArrays.pack(arrays));
  }
}
