package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Candidates;
import java.util.Map;

/**
 * The structure of a model: everything that is chosen rather than learned.
 *
 * @param dimension D, or 0 for no latent states
 * @param transform the scale of the series that may be transformed; never {@code AUTO}
 * @param residuals the residual model; never {@code AUTO}
 * @param localClock whether cycles follow the panel's local clock and not its timeline
 * @param cycles which cycles are looked for
 */
public record Choice(
    int dimension,
    Transformation transform,
    ResidualModel residuals,
    boolean localClock,
    Candidates cycles) {
  /** Returns this with another dimension. */
  public Choice withDimension(int other) {
    return new Choice(other, transform, residuals, localClock, cycles);
  }

  /** Returns this with another transform. */
  public Choice with(Transformation other) {
    return new Choice(dimension, other, residuals, localClock, cycles);
  }

  /** Returns this with another residual model. */
  public Choice with(ResidualModel other) {
    return new Choice(dimension, transform, other, localClock, cycles);
  }

  /** Returns this with other cycles. */
  public Choice with(Candidates other) {
    return new Choice(dimension, transform, residuals, localClock, other);
  }

  /** Returns this on the local clock, or on the timeline's. */
  public Choice withLocalClock(boolean local) {
    return new Choice(dimension, transform, residuals, local, cycles);
  }

  /** Returns the keys of a model file. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = object("dim", dimension, "transform", transform.toString());
    fields.putAll(object("residuals", residuals.toString(), "local_clock", localClock));
    fields.putAll(cycles.fields());
    return fields;
  }

  /** Reads what {@link #fields} returned. */
  public static Choice read(Node node) {
    return new Choice(
        node.get("dim").integer(0, 40_000),
        node.get("transform").oneOf(Transformation.NONE, Transformation.SQRT, Transformation.LOG),
        node.get("residuals")
            .oneOf(ResidualModel.SEPARATE, ResidualModel.JOINT, ResidualModel.WALK),
        node.get("local_clock").flag(),
        Candidates.read(node));
  }
}
