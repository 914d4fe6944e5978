package fastlssm.hierarchy;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Design;
import fastlssm.internal.hierarchy.NamedTree;
import fastlssm.internal.hierarchy.Shocks;
import fastlssm.internal.hierarchy.TreeFile;
import fastlssm.internal.hierarchy.TreeParameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/**
 * All that is learned or saved. It serves any series and groups, given the same covariates and
 * number of levels. If the fit standardised, the parameters are in those units, and each series'
 * scale is found by its name, or for a new series from its readings. Immutable.
 */
public final class HierarchicalParameters {
  final Design design;
  final TreeParameters values;

  /** Whether the fit left outliers out, as smoothing and forecasting then do by default. */
  final boolean outliers;

  /** The least factor on forecast variances, or none if the parameters count as known. */
  final OptionalDouble widening;

  HierarchicalParameters(
      Design design, TreeParameters values, boolean outliers, OptionalDouble widening) {
    this.widening = widening;
    this.outliers = outliers;
    this.design = design;
    this.values = values;
  }

  /**
   * Returns known parameters, in the data's own units.
   *
   * @param covariates their names, without the intercept
   * @param intercept whether a state's first coefficient is an intercept
   * @param levels from the top down to the series, so at least two
   * @param noiseVariance σ², that of a response given its state, in its units squared
   */
  public static HierarchicalParameters of(
      List<String> covariates,
      boolean intercept,
      List<LevelDynamics> levels,
      double noiseVariance) {
    Design design = Design.plain(covariates, intercept);
    return new HierarchicalParameters(
        design,
        TreeParameters.checked(
            design, levels.stream().map(level -> level.flat).toList(), noiseVariance),
        false,
        OptionalDouble.empty());
  }

  /**
   * Reads what {@link #write(Path)} wrote.
   *
   * @param file the JSON file
   * @throws IllegalArgumentException if the file is truncated, foreign or of a newer version
   */
  public static HierarchicalParameters read(Path file) throws IOException {
    return TreeFile.DOCUMENT.read(file, root -> TreeFile.parse(root, HierarchicalParameters::new));
  }

  /**
   * Reads from a stream, which stays open.
   *
   * @param in JSON in UTF-8
   */
  public static HierarchicalParameters read(InputStream in) throws IOException {
    return TreeFile.DOCUMENT.read(
        "the stream", in, root -> TreeFile.parse(root, HierarchicalParameters::new));
  }

  /**
   * Replaces a file with JSON that reads back exactly, or leaves it as it was.
   *
   * @param file the JSON file
   */
  public void write(Path file) throws IOException {
    TreeFile.document(design, outliers, widening)
        .write(file, TreeFile.fields(design, values, outliers, widening));
  }

  /**
   * Writes to a stream, which stays open.
   *
   * @param out receives JSON in UTF-8
   */
  public void write(OutputStream out) throws IOException {
    TreeFile.document(design, outliers, widening)
        .write(out, TreeFile.fields(design, values, outliers, widening));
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

  /**
   * Returns the levels, from the top down to the series. With {@link #shocks}, those below the top
   * describe the deviations that last.
   */
  public List<LevelDynamics> levels() {
    TreeParameters lasting = design.shocks() ? Shocks.of(values).lasting() : values;
    return lasting.levels().stream().map(LevelDynamics::new).toList();
  }

  /**
   * Returns Ω, the d × d covariance of a node's one-step shock, for each level below the top. The
   * list is empty for a model without shocks.
   */
  public List<double[][]> shocks() {
    List<double[]> flat = design.shocks() ? Shocks.of(values).covariances() : List.of();
    return flat.stream().map(shock -> Matrices.rows(design.dimension(), shock)).toList();
  }

  /** Returns σ², the variance of a response given its state. */
  public double noiseVariance() {
    return values.noise();
  }

  void requireLevels(NamedTree nodes) {
    if (nodes.tree().levels() != values.levels().size()) {
      throw new IllegalArgumentException(
          "the model has %s levels and the data have %s; group the series as they were in training"
              .formatted(values.levels().size(), nodes.tree().levels()));
    }
  }
}
