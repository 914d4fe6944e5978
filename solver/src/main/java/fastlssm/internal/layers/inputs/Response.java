package fastlssm.internal.layers.inputs;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import java.util.Map;

/**
 * How one series answers to one input, on the model's scale.
 *
 * @param curve the effect at each of the input's knots, whose mean over the fitted steps is zero
 * @param error the standard error of the rise from the first knot to the last; 0 if the data say
 *     nothing of the effect, which is then zero
 * @param variance the variance of the effect over the fitted steps
 */
public record Response(double[] curve, double error, double variance) {
  static Response none(Input input) {
    return new Response(new double[input.knots().length], 0, 0);
  }

  /** Returns whether the data told this effect from the rest. */
  public boolean known() {
    return error > 0;
  }

  /** Returns the keys of a model file. */
  public Map<String, Object> fields() {
    return object("curve", curve, "error", error, "variance", variance);
  }

  /** Reads what {@link #fields} returned. */
  public static Response read(Node node, Input input) {
    return new Response(
        node.get("curve").vector(input.knots().length),
        node.get("error").nonNegative(),
        node.get("variance").nonNegative());
  }
}
