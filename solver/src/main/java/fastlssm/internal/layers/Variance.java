package fastlssm.internal.layers;

/** The predictive variance of one cell on the model's scale, as the layers add it up. */
public final class Variance {
  /** The cell's mean. */
  public double mean;

  /** The part that is due to the latent states. */
  public double shared;

  /** The part that is the series' own, noise included. */
  public double own;

  /** The part that is due to borrowed cycles and to gaps in inputs. Calibration leaves it alone. */
  public double borrowed;

  /** The correction by which the shared and the own part are multiplied. */
  public double factor = 1;

  /** How much of the total is the noise of a reading. */
  public double noise;

  /** Makes this the sum of no layers again. */
  public void clear() {
    mean = 0;
    shared = 0;
    own = 0;
    borrowed = 0;
    factor = 1;
    noise = 0;
  }

  /** Returns the variance of a reading. */
  public double total() {
    return (shared + own) * factor + borrowed;
  }
}
