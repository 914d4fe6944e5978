package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;

/** The root mean squared error of some estimates, and the share inside their 95% intervals. */
record Score(double error, double coverage) {
  /** Scores the cells that have a true value and for which {@code chosen} is 1. */
  static Score of(double[][] truth, Panel.Cells chosen, Panel.Cells mean, Panel.Cells deviation) {
    double count = 0;
    double squares = 0;
    double covered = 0;
    for (int n = 0; n < truth.length; n++) {
      for (int m = 0; m < truth[n].length; m++) {
        if (!Double.isNaN(truth[n][m]) && chosen.at(n, m) == 1) {
          double error = mean.at(n, m) - truth[n][m];
          count++;
          squares += error * error;
          covered += Math.abs(error) <= 1.96 * deviation.at(n, m) ? 1 : 0;
        }
      }
    }
    assertTrue(count > 0);
    return new Score(Math.sqrt(squares / count), covered / count);
  }
}
