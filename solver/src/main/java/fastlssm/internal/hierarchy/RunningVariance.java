package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import java.util.List;

/** The running means and squares of a response and its covariates, by Welford's method. */
final class RunningVariance {
  private final double[] means;
  private final double[] squares;
  private long count;

  RunningVariance(int covariates) {
    means = new double[covariates + 1];
    squares = new double[covariates + 1];
  }

  /** Adds the steps at which a series has a response. */
  RunningVariance addAll(Panel responses, List<Panel> covariates, int series) {
    double[] given = new double[covariates.size()];
    for (int t = 0; t < responses.steps(); t++) {
      for (int j = 0; j < given.length; j++) {
        given[j] = covariates.get(j).value(t, series);
      }
      if (!Double.isNaN(responses.value(t, series))) {
        add(responses.value(t, series), given);
      }
    }
    return this;
  }

  void add(double response, double[] covariates) {
    count++;
    for (int c = 0; c < means.length; c++) {
      double value = c == 0 ? response : covariates[c - 1];
      double step = value - means[c];
      means[c] += step / (double) count;
      squares[c] += step * (value - means[c]);
    }
  }

  long count() {
    return count;
  }

  double centre(int column, boolean centred) {
    return centred ? means[column] : 0;
  }

  double freedom(boolean centred) {
    return (double) Math.max(0, centred ? count - 1 : count);
  }

  /** Returns the variance about the centre, or 0 if there are too few readings. */
  double variance(int column, boolean centred) {
    double offset = centred ? 0 : (double) count * means[column] * means[column];
    return (squares[column] + offset) / Math.max(1, freedom(centred));
  }
}
