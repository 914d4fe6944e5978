package fastlssm.hierarchy;

import fastlssm.internal.hierarchy.Theta;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * All that is learned or saved. It serves any series and groups, given the same covariates and
 * number of levels. If the fit standardised, the parameters are in those units, and each series'
 * scale is found by its name, or for a new series from its readings. Immutable.
 */
public final class HierarchicalParameters {
  final Design design;
  final Theta theta;

  HierarchicalParameters(Design design, Theta theta) {
    this.design = design;
    this.theta = theta;
  }

  /**
   * Returns known parameters, in the data's own units.
   *
   * @param covariates their names, without the intercept
   * @param intercept whether a state's first coefficient is an intercept
   * @param levels from the top down to the series, so at least two
   * @param noiseVariance σ², that of a response given its state
   */
  public static HierarchicalParameters of(
      List<String> covariates,
      boolean intercept,
      List<LevelDynamics> levels,
      double noiseVariance) {
    Design design = Design.plain(covariates, intercept);
    if (levels.size() < 2) {
      throw new IllegalArgumentException("a hierarchy has at least 2 levels, not " + levels.size());
    }
    for (int l = 0; l < levels.size(); l++) {
      int d = levels.get(l).flat.initialMean().length;
      if (d != design.dimension()) {
        throw new IllegalArgumentException(
            "level "
                + l
                + " has "
                + d
                + " coefficients, but the model has "
                + design.coefficients());
      }
    }
    if (!(noiseVariance > 0 && Double.isFinite(noiseVariance))) {
      throw new IllegalArgumentException(
          "the noise variance must be finite and above 0, not " + noiseVariance);
    }
    return new HierarchicalParameters(
        design, new Theta(levels.stream().map(level -> level.flat).toList(), noiseVariance));
  }

  /**
   * Reads what {@link #write(Path)} wrote.
   *
   * @throws IllegalArgumentException if the file is truncated, foreign or of a newer version
   */
  public static HierarchicalParameters read(Path file) throws IOException {
    return ParameterFile.DOCUMENT.read(file, ParameterFile::parameters);
  }

  /** Reads from a stream, which stays open. */
  public static HierarchicalParameters read(InputStream in) throws IOException {
    return ParameterFile.DOCUMENT.read("the stream", in, ParameterFile::parameters);
  }

  /** Replaces a file with JSON that reads back exactly, or leaves it as it was. */
  public void write(Path file) throws IOException {
    ParameterFile.DOCUMENT.write(file, ParameterFile.fields(this));
  }

  /** Writes to a stream, which stays open. */
  public void write(OutputStream out) throws IOException {
    ParameterFile.DOCUMENT.write(out, ParameterFile.fields(this));
  }

  /** Returns the covariates' names, without the intercept. */
  public List<String> covariates() {
    return design.covariates();
  }

  /** Returns the names of a state's d entries: "intercept" if there is one, and the covariates. */
  public List<String> coefficients() {
    return design.coefficients();
  }

  /** Returns whether each series was standardised. */
  public boolean standardised() {
    return design.scaling() != null;
  }

  /**
   * Returns the coefficients that the top level reverts to. Initial means are measured from them.
   */
  public double[] baseline() {
    return design.baseline().clone();
  }

  /** Returns the levels, from the top down to the series. */
  public List<LevelDynamics> levels() {
    return theta.levels().stream().map(LevelDynamics::new).toList();
  }

  /** Returns σ², the variance of a response given its state. */
  public double noiseVariance() {
    return theta.noise();
  }

  void requireLevels(Nodes nodes) {
    if (nodes.tree().levels() != theta.levels().size()) {
      throw new IllegalArgumentException(
          "the model has %d levels and the data have %d; group the series as they were in training"
              .formatted(theta.levels().size(), nodes.tree().levels()));
    }
  }
}
