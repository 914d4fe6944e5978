package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Calibration;
import fastlssm.internal.layers.Cycle;
import fastlssm.internal.layers.Harmonics;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import java.util.Arrays;
import java.util.List;

/** The parameters that a fit found, without its data. Immutable and thread-safe. */
public final class FittedModel {
  final List<SeriesModel> series;
  final List<Cycle> cycles;
  final Parameters parameters;
  final Prior prior;

  FittedModel(List<SeriesModel> series, List<Cycle> cycles, Parameters parameters, Prior prior) {
    this.cycles = cycles;
    this.series = series;
    this.parameters = parameters;
    this.prior = prior;
  }

  /** Returns the series' names, in the order of the rows of {@link #loadings}. */
  public List<String> names() {
    return series.stream().map(SeriesModel::name).toList();
  }

  /** Returns D. */
  public int latentDimension() {
    return parameters.dimension();
  }

  /** Returns how many dimensions ARD has kept: those with a {@link #relevance} above one half. */
  public int effectiveDimension() {
    return (int) Arrays.stream(relevance()).filter(share -> share > 0.5).count();
  }

  /**
   * Returns Σₘ⟨cₘ⟩² / Σₘ⟨cₘ²⟩ for each dimension: near 1 where the data determine its loadings, and
   * near 0 where ARD has pruned it.
   */
  public double[] relevance() {
    return parameters.relevance();
  }

  /** Returns ⟨A⟩, D × D. */
  public double[][] dynamics() {
    return Matrices.rows(latentDimension(), parameters.dynamics().mean());
  }

  /**
   * Returns ⟨C⟩ as {@code [series][dimension]}, in each series' own unit. A series that was left
   * out has zeros.
   */
  public double[][] loadings() {
    return series.stream()
        .map(
            s ->
                s.fitted()
                    ? Matrices.scaled(s.scale(), parameters.loadings().get(s.row()).mean())
                    : new double[latentDimension()])
        .toArray(double[][]::new);
  }

  /** Returns ⟨τ⟩ for each series, in its own unit. A series that was left out has NaN. */
  public double[] noisePrecision() {
    return series.stream()
        .mapToDouble(
            s ->
                s.fitted()
                    ? parameters.noise().get(s.row()).mean() / s.scale() / s.scale()
                    : Double.NaN)
        .toArray();
  }

  /** Returns the cycles that were fitted, in words such as "daily", "annual" or "12-step". */
  public List<String> cycles() {
    return cycles.stream().map(Cycle::name).toList();
  }

  /** Returns φ of each series' residual; 0 where that is white noise, or the layer is off. */
  public double[] residualPersistence() {
    return series.stream().mapToDouble(s -> s.residual().persistence()).toArray();
  }

  /** Returns whether the error bars were corrected on readings that were held out. */
  public boolean calibrated() {
    return series.stream().anyMatch(s -> !s.calibration().equals(Calibration.NONE));
  }

  boolean hasResiduals() {
    return series.stream().anyMatch(s -> s.residual().variance() > 0);
  }

  Harmonics harmonics() {
    return Cycle.harmonics(cycles);
  }
}
