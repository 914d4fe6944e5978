package fastlssm;

import java.util.List;

/**
 * How a series answers to a known input, with everything else held. For a series that is fitted as
 * square roots or logarithms, it is the answer at the series' usual level; for a running total,
 * that of its rise in a step.
 *
 * @param series the series' name
 * @param input the input's name
 * @param slope the mean rise of the series for each unit of the input, from the input's least value
 *     to its greatest. For a flag of 0 and 1 it is the effect of the flag.
 * @param standardError that of the slope, in the same unit
 * @param straight whether the response is a straight line on the scale of the fit
 * @param values K rising values of the input, from its least to its greatest
 * @param effects the K effects at those, in the series' unit and measured from the mean effect.
 *     They show a response that bends, such as a U, whose slope says little.
 */
public record InputEffect(
    String series,
    String input,
    double slope,
    double standardError,
    boolean straight,
    List<Double> values,
    List<Double> effects) {
  /** Copies the lists. */
  public InputEffect {
    values = List.copyOf(values);
    effects = List.copyOf(effects);
  }
}
