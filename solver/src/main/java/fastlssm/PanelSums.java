package fastlssm;

import fastlssm.internal.fit.Model;
import fastlssm.internal.vb.Moments;
import java.io.Serializable;

/**
 * All that an iteration needs of some panels under one model: sums of the states' moments, whose
 * size does not grow with the steps. Immutable. The serial form is for transport within one
 * release.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does take it on a class.
public final class PanelSums implements Serializable {
  private static final long serialVersionUID = 1;

  /** The sums. */
  private final Moments moments;

  /** Tells apart the models that sums were taken under. */
  private final int fingerprint;

  PanelSums(Moments moments, int fingerprint) {
    this.moments = moments;
    this.fingerprint = fingerprint;
  }

  /** Returns the sums of both sets of panels, which must have been taken under the same model. */
  public PanelSums plus(PanelSums other) {
    if (other.fingerprint != fingerprint) {
      throw new IllegalArgumentException("these sums were taken under different models");
    }
    return new PanelSums(moments.plus(other.moments), fingerprint);
  }

  /** Returns the sums, which must have been taken under the given model. */
  Moments under(Model model) {
    if (fingerprint != model.fingerprint()) {
      throw new IllegalArgumentException("the sums were not taken under the model that was given");
    }
    return moments;
  }

  /** Returns the number of panels. */
  public long panels() {
    return moments.sequences();
  }

  /** Returns the number of readings. */
  public long readings() {
    return moments.readings();
  }
}
