package fastlssm.internal.panel;

import fastlssm.Transformation;
import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Puts the series of the default fit in a canonical order, and on a transformed scale. */
public final class Scales {
  /** The least skewness for which a transform is tried. */
  private static final double SKEWED = 0.25;

  private Scales() {}

  /**
   * Numbers the rows of C by the series' roughness, which no shift or change of unit alters. Every
   * random draw and every sum then falls alike, whatever the order of the columns.
   */
  public static List<Series> ordered(List<Series> series, Sequences data, Plan plan) {
    double[] roughness = new double[series.size()];
    plan.forEach(series.size(), m -> roughness[m] = roughness(series.get(m), data.pieces(m)));
    List<Series> ordered = new ArrayList<>(series);
    List<Integer> fitted =
        IntStream.range(0, series.size())
            .filter(m -> series.get(m).fitted())
            .boxed()
            .sorted(Comparator.comparingDouble(m -> roughness[m]))
            .toList();
    for (int row = 0; row < fitted.size(); row++) {
      Series s = series.get(fitted.get(row));
      ordered.set(fitted.get(row), new Series(s.name(), row, s.transform()));
    }
    return ordered;
  }

  /** Later changes weigh a little more, so that tidy series seldom tie. */
  private static double roughness(Series series, List<double[]> pieces) {
    double sum = 0;
    for (double[] piece : pieces) {
      double previous = 0;
      for (int n : Gaps.readings(piece)) {
        double z = series.transform().forward(piece[n]);
        sum += Math.abs(z - previous) * (1 + Math.sqrt((double) n / piece.length));
        previous = z;
      }
    }
    return sum;
  }

  /** Returns whether a transform may help: the series is skewed, and comes close to zero. */
  public static boolean skewed(Sample sample) {
    return sample.quantile(0) >= 0
        && sample.quantile(0) < 0.25 * sample.quantile(1)
        && sample.skewness() > SKEWED;
  }

  /** Returns a non-negative series on the scale of its square roots or its logarithms. */
  public static Series transformed(Series series, List<double[]> pieces, Transformation kind) {
    double knee = 0;
    if (kind == Transformation.LOG) {
      Sample sample = Sample.of(pieces);
      // Zeros would lie far below all other readings if the knee were lower than those.
      knee = sample.positive().quantile(0.1) * (sample.quantile(0.01) > 0 ? 0.25 : 1);
      knee = Double.isNaN(knee) ? Math.abs(series.transform().scale()) : knee;
    }
    Transform bare = new Transform(kind, knee, 0, 1);
    SeriesSummary summary = SeriesSummary.of(pieces.stream().map(bare::forward).toList());
    Transform scaled =
        new Transform(kind, knee, summary.mean(), summary.sign() * summary.deviation());
    return summary.deviation() > 0 ? new Series(series.name(), series.row(), scaled) : series;
  }
}
