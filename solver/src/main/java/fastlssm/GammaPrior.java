package fastlssm;

/**
 * A gamma prior on a precision. Its mean is shape / rate.
 *
 * @param shape a, above 0
 * @param rate b, above 0
 */
public record GammaPrior(double shape, double rate) {
  /** The paper's broad prior, with shape and rate 10⁻⁵. */
  public static final GammaPrior BROAD = new GammaPrior(1e-5, 1e-5);

  /** Checks the parameters. */
  public GammaPrior {
    if (!(shape > 0 && rate > 0 && Double.isFinite(shape) && Double.isFinite(rate))) {
      throw new IllegalArgumentException(
          "a gamma prior needs a positive, finite shape and rate, not " + shape + " and " + rate);
    }
  }
}
