package fastlssm.internal;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A gamma distribution.
 *
 * @param shape a
 * @param rate b
 */
public record Gamma(double shape, double rate) {
  /** Returns ⟨x⟩. */
  public double mean() {
    return shape / rate;
  }

  /** Returns ⟨log x⟩. */
  public double meanLog() {
    return Digamma.value(shape) - Math.log(rate);
  }

  /** Returns ⟨1/x⟩; below a shape of 2, where that grows without bound, 2/⟨x⟩. */
  public double meanReciprocal() {
    return rate / Math.max(shape - 1, shape / 2);
  }

  /** Returns the posterior of a precision after {@code count} errors with this sum of squares. */
  public Gamma given(double count, double squares) {
    return new Gamma(shape + count / 2, rate + squares / 2);
  }

  /** Returns KL(this ‖ prior). */
  public double divergenceFrom(Gamma prior) {
    return (shape - prior.shape) * Digamma.value(shape)
        - LogGamma.value(shape)
        + LogGamma.value(prior.shape)
        + prior.shape * Math.log(rate / prior.rate)
        + shape * (prior.rate - rate) / rate;
  }
}
