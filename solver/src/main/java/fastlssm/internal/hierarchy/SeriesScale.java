package fastlssm.internal.hierarchy;

import java.util.Arrays;

/**
 * How one series' numbers become the model's: (value − centre)/spread. The response is first, and
 * the covariates follow, without the intercept.
 */
public record SeriesScale(double[] centres, double[] spreads) {
  static SeriesScale none(int covariates) {
    double[] ones = new double[covariates + 1];
    Arrays.fill(ones, 1);
    return new SeriesScale(new double[ones.length], ones);
  }

  public double standard(int column, double value) {
    return (value - centres[column]) / spreads[column];
  }
}
