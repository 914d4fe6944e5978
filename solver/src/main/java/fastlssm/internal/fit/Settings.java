package fastlssm.internal.fit;

import fastlssm.GammaPrior;
import fastlssm.Progress;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.em.Resources;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.Execution;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of a fit, with their defaults. Never changed once shared. */
public final class Settings implements Cloneable {
  /**
   * The least noise variance of a scaled series. Without it a duplicated series drives its
   * precision so high that the bound is lost in rounding.
   */
  private static final double NOISE_FLOOR = 1e-8;

  /** Zero stands for a dimension chosen from the data. */
  public int dimension;

  public int iterations = 200;
  public double tolerance = 1e-5;
  public long seed = 1;
  public boolean rotation = true;
  public boolean scaling = true;
  public boolean cycles = true;
  public double[] periods = {};
  public boolean states = true;
  public boolean residuals = true;
  public boolean calibration = true;
  public int restarts = 1;
  public GammaPrior dynamicsPrior = GammaPrior.BROAD;
  public GammaPrior loadingsPrior = GammaPrior.BROAD;
  public GammaPrior noisePrior = GammaPrior.BROAD;
  public double @Nullable [] initialMean;
  public double @Nullable [] initialPrecision;
  public double @Nullable [][] initialLoadings;
  public @Nullable Model resumed;
  public Execution execution = Resources.DEFAULT;
  public Consumer<Progress> listener = progress -> {};
  public BooleanSupplier cancelled = () -> false;

  /** Returns a copy to change. */
  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns D for this many series. Even one series needs a few dimensions to oscillate. */
  public int dimensionFor(int series) {
    if (resumed != null) {
      return resumed.parameters().dimension();
    }
    return !states && initialMean == null
        ? 1
        : dimension > 0 ? dimension : Math.max(3, Math.min(10, series));
  }

  /** Returns the fixed quantities of a model of D dimensions. */
  public Prior prior(int d) {
    if (resumed != null) {
      return resumed.layer(StateLayer.class).prior();
    }
    return new Prior(
        gamma(dynamicsPrior),
        gamma(loadingsPrior),
        gamma(noisePrior),
        scaling ? NOISE_FLOOR : 0,
        initialMean != null ? initialMean : new double[d],
        initialPrecision != null ? initialPrecision : Matrices.identity(d, 1e-3));
  }

  private static Gamma gamma(GammaPrior prior) {
    return new Gamma(prior.shape(), prior.rate());
  }
}
