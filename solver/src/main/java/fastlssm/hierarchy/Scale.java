package fastlssm.hierarchy;

import java.util.Arrays;

/**
 * How one series' numbers become the model's: (value − centre)/spread. The response is first, and
 * the covariates follow, without the intercept.
 */
record Scale(double[] centres, double[] spreads) {
  static Scale none(int covariates) {
    double[] ones = new double[covariates + 1];
    Arrays.fill(ones, 1);
    return new Scale(new double[ones.length], ones);
  }

  double standard(int column, double value) {
    return (value - centres[column]) / spreads[column];
  }
}
