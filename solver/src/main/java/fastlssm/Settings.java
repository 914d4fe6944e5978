package fastlssm;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of a {@link StateSpaceModel}, with their defaults. Never changed once shared. */
final class Settings implements Cloneable {
  /**
   * The least noise variance of a scaled series. Without it a duplicated series drives its
   * precision so high that the bound is lost in rounding.
   */
  private static final double NOISE_FLOOR = 1e-8;

  /** Zero stands for a dimension chosen from the data. */
  int dimension;

  int iterations = 200;
  double tolerance = 1e-5;
  long seed = 1;
  boolean rotation = true;
  boolean scaling = true;
  boolean cycles = true;
  double[] periods = {};
  boolean states = true;
  boolean residuals = true;
  boolean calibration = true;
  int restarts = 1;
  GammaPrior dynamicsPrior = GammaPrior.BROAD;
  GammaPrior loadingsPrior = GammaPrior.BROAD;
  GammaPrior noisePrior = GammaPrior.BROAD;
  double @Nullable [] initialMean;
  double @Nullable [] initialPrecision;
  double @Nullable [][] initialLoadings;
  @Nullable FittedModel resumed;
  Backend backend = Backend.AUTO;
  int threads = Runtime.getRuntime().availableProcessors();
  Executor executor = Plan.SHARED;
  Consumer<Progress> listener = progress -> {};
  BooleanSupplier cancelled = () -> false;

  Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns D for this many series. Even one series needs a few dimensions to oscillate. */
  int dimensionFor(int series) {
    if (resumed != null) {
      return resumed.latentDimension();
    }
    return !states && initialMean == null
        ? 1
        : dimension > 0 ? dimension : Math.max(3, Math.min(10, series));
  }

  Prior prior(int d) {
    if (resumed != null) {
      return resumed.prior;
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
