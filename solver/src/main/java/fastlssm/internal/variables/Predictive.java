package fastlssm.internal.variables;

import java.util.function.UnaryOperator;
import org.apache.commons.numbers.gamma.InverseErf;

/** The predictive distribution of one of the user's series at each step, in its own unit. */
public interface Predictive {
  /** The probability of most intervals. A report asks for so many that their width is kept. */
  double USUAL = 0.95;

  /** Its {@link #halfWidth}. */
  double USUAL_WIDTH = Math.sqrt(2) * InverseErf.value(USUAL);

  /** Returns the expected value. */
  double mean(int step);

  /** Returns the standard deviation, with or without the noise of a reading. */
  double deviation(int step, boolean noisy);

  /** Returns the quantile that lies so many standard deviations out in a normal distribution. */
  double quantile(int step, double normal);

  /** Returns one draw of the whole series. */
  double[] draw(Draw draw);

  /** Returns the same with a stand-in for the model's estimates, if it reads them step by step. */
  default Predictive with(UnaryOperator<Gaussians> standIn) {
    return this;
  }

  /** Returns the standard normal quantile at the upper end of a central interval. */
  static double halfWidth(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "the probability must be between 0 and 1, not " + probability);
    }
    return probability == USUAL ? USUAL_WIDTH : Math.sqrt(2) * InverseErf.value(probability);
  }
}
