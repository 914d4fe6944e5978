package fastlssm.hierarchy;

import fastlssm.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The scale of each series, taken from the steps where it has a response.
 *
 * @param series by name
 * @param others for a series that had no response in training
 */
record Scaling(Map<String, Scale> series, Scale others) {
  /** The pooled variance counts as so many readings, which steadies a short series' spread. */
  private static final double POOLED_READINGS = 4;

  static Scaling none(int covariates) {
    return new Scaling(Map.of(), Scale.none(covariates));
  }

  Scale of(String name) {
    return series.getOrDefault(name, others);
  }

  /** Standardises each series, as the paper does. Only a model with an intercept may be centred. */
  static Scaling standardising(HierarchicalData data) {
    Panel y = data.responses();
    List<Panel> columns = new ArrayList<>(List.of(y));
    columns.addAll(data.covariates.values());
    Scale others = Scale.none(columns.size() - 1);
    Scale[] scales = new Scale[y.series()];
    Arrays.setAll(scales, i -> Scale.none(columns.size() - 1));
    int[][] steps = new int[y.series()][];
    Arrays.setAll(
        steps,
        i -> IntStream.range(0, y.steps()).filter(t -> !Double.isNaN(y.value(t, i))).toArray());
    for (int c = 0; c < columns.size(); c++) {
      Panel column = columns.get(c);
      double[][] values = new double[y.series()][];
      Arrays.setAll(
          values, i -> Arrays.stream(steps[i]).mapToDouble(t -> column.value(t, i)).toArray());
      standardise(values, c, data.intercept, scales, others);
    }
    Map<String, Scale> named = new LinkedHashMap<>();
    for (int i = 0; i < scales.length; i++) {
      if (steps[i].length > 0) {
        named.put(y.names().get(i), scales[i]);
      }
    }
    return new Scaling(named, others);
  }

  private static void standardise(
      double[][] values, int c, boolean centred, Scale[] scales, Scale others) {
    double[] all = Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
    others.centres()[c] = centred ? mean(all) : 0;
    others.spreads()[c] = spread(squares(all, others.centres()[c]) / all.length);
    double[] squares = new double[values.length];
    double[] freedom = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      scales[i].centres()[c] = centred ? mean(values[i]) : 0;
      squares[i] = squares(values[i], scales[i].centres()[c]);
      freedom[i] = Math.max(0, values[i].length - (centred ? 1 : 0));
    }
    // The median, since one series on a far larger scale would set the mean.
    double[] variances =
        IntStream.range(0, values.length)
            .filter(i -> squares[i] > 0)
            .mapToDouble(i -> squares[i] / freedom[i])
            .sorted()
            .toArray();
    double pooled = variances.length == 0 ? 1 : variances[variances.length / 2];
    // A flag that one series rarely sets would be huge on that series' own scale.
    boolean flag = c > 0 && Arrays.stream(all).allMatch(x -> x >= 0 && x <= 1);
    for (int i = 0; i < values.length; i++) {
      double weight = freedom[i] / (freedom[i] + POOLED_READINGS);
      double own = flag || squares[i] == 0 ? pooled : squares[i] / freedom[i];
      scales[i].spreads()[c] = spread(Math.pow(own, weight) * Math.pow(pooled, 1 - weight));
    }
  }

  /** Exact for equal values, so that a constant is centred to 0. */
  private static double mean(double[] values) {
    return values.length == 0
        ? 0
        : values[0] + Arrays.stream(values).map(x -> x - values[0]).sum() / values.length;
  }

  private static double squares(double[] values, double centre) {
    return Arrays.stream(values).map(x -> (x - centre) * (x - centre)).sum();
  }

  private static double spread(double variance) {
    return variance > 0 ? Math.sqrt(variance) : 1;
  }
}
