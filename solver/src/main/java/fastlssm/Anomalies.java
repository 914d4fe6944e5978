package fastlssm;

import fastlssm.internal.layers.Columns;
import fastlssm.internal.layers.Harmonics;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Projection;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.SharedRegression;
import java.util.List;

/** The readings as the state-space model sees them: centred, scaled, and less their cycles. */
final class Anomalies implements Readings {
  final Sequences data;

  /** By sequence, row of C and step; with no rows if there are no cycles. */
  final double[][][] cycles;

  private final Plan plan;
  private final Columns columns;

  Anomalies(Plan plan, Sequences data, List<SeriesModel> series, Harmonics harmonics) {
    this.plan = plan;
    this.data = data;
    columns = data.columns(series);
    cycles =
        data.panels().stream()
            .map(p -> cycles(plan, series, harmonics, p.timeline(), p.steps()))
            .toArray(double[][][]::new);
  }

  /** Returns the cycles by row of C and step; no rows if there are no cycles. */
  static double[][] cycles(
      Plan plan, List<SeriesModel> series, Harmonics harmonics, Timeline timeline, int steps) {
    double[][] coefficients =
        SeriesModel.rows(series).stream().map(SeriesModel::cycles).toArray(double[][]::new);
    return harmonics.terms() == 1
        ? new double[0][]
        : new SharedRegression(plan, harmonics.on(timeline), coefficients.length)
            .predict(coefficients, steps);
  }

  @Override
  public int series() {
    return columns.centres().length;
  }

  @Override
  public int[] lengths() {
    return data.lengths();
  }

  @Override
  public void read(int sequence, int step, double[] row) {
    for (int i = 0; i < series(); i++) {
      row[i] = at(sequence, step, i);
    }
  }

  double at(int sequence, int step, int row) {
    double y =
        (columns.values()[sequence][row][step] - columns.centres()[row]) / columns.scales()[row];
    return cycles[sequence].length == 0 ? y : y - cycles[sequence][row][step];
  }

  /** Returns what the states leave, by sequence, row of C and step. */
  double[][][] residuals(Parameters parameters, Marginals states) {
    int[] lengths = lengths();
    int[] firsts = data.firstStates();
    double[][][] residuals = new double[lengths.length][series()][];
    plan.forEach(
        series(),
        row -> {
          Projection projection = new Projection(parameters.loadings().get(row));
          for (int s = 0; s < lengths.length; s++) {
            double[] left = new double[lengths[s]];
            for (int n = 0; n < left.length; n++) {
              left[n] = at(s, n, row) - projection.mean(states, firsts[s] + n);
            }
            residuals[s][row] = left;
          }
        });
    return residuals;
  }
}
