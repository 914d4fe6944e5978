package fastlssm.internal.layers;

import fastlssm.GammaPrior;
import fastlssm.Progress;
import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.Cholesky;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.em.Resources;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.variables.Declarations;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.Execution;
import java.util.Arrays;
import java.util.List;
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

  /** The default gain for each reading below which a fit has converged. */
  public static final double TOLERANCE = 1e-5;

  /** Zero stands for a dimension chosen from the data. */
  public int dimension;

  public int iterations = 200;
  public double tolerance = TOLERANCE;

  /** Whether the user set the tolerance, which a large panel then does not relax. */
  public boolean toleranceGiven;

  public long seed = 1;
  public boolean rotation = true;
  public boolean scaling = true;
  public boolean cycles = true;
  public double[] periods = {};
  public List<String> inputs = List.of();
  public boolean states = true;
  public boolean residuals = true;
  public boolean calibration = true;
  public Transformation transform = Transformation.AUTO;
  public ResidualModel residualModel = ResidualModel.AUTO;
  public Declarations declarations = Declarations.NONE;

  /** Null to screen for outliers unless the model is plain. */
  public @Nullable Boolean outliers;

  /** Null to let held-out readings choose the clock. */
  public @Nullable Boolean localClock;

  public int restarts = 1;
  public GammaPrior dynamicsPrior = GammaPrior.BROAD;
  public GammaPrior loadingsPrior = GammaPrior.BROAD;
  public GammaPrior noisePrior = GammaPrior.BROAD;
  public double @Nullable [] initialMean;
  public double @Nullable [] initialPrecision;
  public double @Nullable [][] initialLoadings;
  public Execution execution = Resources.DEFAULT;
  public Consumer<Progress> listener = progress -> {};
  public Consumer<String> stages = stage -> {};
  public BooleanSupplier cancelled = () -> false;
  public Journal.Request checkpoints = Journal.Request.NONE;

  /** Returns a copy to change. */
  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Checks and sets a tolerance that the user gave. */
  public void giveTolerance(double given) {
    if (!(given >= 0 && Double.isFinite(given))) {
      throw new IllegalArgumentException("the tolerance must be 0 or more, not " + given);
    }
    tolerance = given;
    toleranceGiven = true;
  }

  /** Checks and sets the periods of the cycles that must be fitted, in steps. */
  public void givePeriods(double[] steps) {
    periods = Arrays.stream(steps).distinct().toArray();
    if (periods.length > Cycle.MOST_GIVEN
        || !Arrays.stream(periods).allMatch(p -> p > 2 && Double.isFinite(p))) {
      throw new IllegalArgumentException(
          "there may be up to "
              + Cycle.MOST_GIVEN
              + " periods, each above 2 steps, not "
              + Arrays.toString(steps));
    }
  }

  /** Checks and copies the starting loadings, which imply the dimension. */
  public void giveInitialLoadings(double[][] loadings) {
    imply(loadings.length == 0 ? 0 : loadings[0].length);
    initialLoadings =
        Matrices.rows(
            dimension, Matrices.flat("the initial loadings", loadings, loadings.length, dimension));
  }

  /** Checks and copies m₀ and Λ₀, which imply the dimension. */
  public void giveInitialState(double[] mean, double[][] precision) {
    imply(mean.length);
    initialMean = Matrices.vector("the initial mean", mean, dimension);
    double[] flat = Matrices.flat("the initial precision", precision, dimension, dimension);
    Matrices.requireSymmetric("the initial precision", dimension, flat);
    if (Cholesky.of(dimension, flat).isEmpty()) {
      throw new IllegalArgumentException("the initial precision is not positive definite");
    }
    initialPrecision = Matrices.symmetrised(dimension, flat);
  }

  private void imply(int implied) {
    dimension = dimension > 0 ? dimension : atLeastOne("the latent dimension", implied);
  }

  /** Returns a count, after checking it. */
  public static int atLeastOne(String what, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(what + " must be at least 1, not " + value);
    }
    return value;
  }

  /** Returns whether the fit adapts to the data. The paper's model, scaled or not, does not. */
  public boolean automatic() {
    return scaling && (cycles || residuals || calibration);
  }

  /** Returns whether outliers, bounds, kinds of series or a transform were asked for. */
  public boolean reinterprets() {
    return Boolean.TRUE.equals(outliers)
        || !declarations.equals(Declarations.NONE)
        || transform == Transformation.SQRT
        || transform == Transformation.LOG;
  }

  /** Returns D of a model whose loadings are all zero. */
  int dimensionOfNoStates() {
    return initialMean == null ? 1 : initialMean.length;
  }

  /** Returns D for this many series. Even one series needs a few dimensions to oscillate. */
  public int dimensionFor(int series) {
    return !states && initialMean == null
        ? 1
        : dimension > 0 ? dimension : Math.max(3, Math.min(10, series));
  }

  /** Returns the fixed quantities of a model of D dimensions. */
  public Prior prior(int d) {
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
