package fastlssm.spark;

import fastlssm.StateSpaceModel;
import java.io.Serializable;

/**
 * Makes the model for each panel, on the executors. It is usually a lambda, and all that it
 * captures must be serialisable.
 */
@FunctionalInterface
public interface ModelRecipe extends Serializable {
  /** Returns the model to fit, with the same settings on every call. */
  StateSpaceModel model();
}
