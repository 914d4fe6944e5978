package fastlssm.internal.fit;

import fastlssm.internal.holdout.Blackouts;
import fastlssm.internal.holdout.Folds;
import fastlssm.internal.layers.CalibrationLayer;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.layers.calibration.Correction;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the correction of the error bars from the errors on hidden readings. */
final class Calibrator {
  /** The most hidden readings from which the error bars are corrected. */
  private static final double CALIBRATED = 30_000;

  /** Blackouts that hold less than this share of the gaps are not hidden on their own. */
  private static final double RARE = 0.01;

  private Calibrator() {}

  /** Returns some components with a correction, if there is one. */
  static List<Component> corrected(List<Component> components, @Nullable Correction correction) {
    return components.stream()
        .map(
            c ->
                correction != null && c instanceof CalibrationLayer.Measured m
                    ? m.with(correction)
                    : c)
        .toList();
  }

  /** Returns the correction that the hidden readings call for, or null if calibration is off. */
  static @Nullable Correction calibrate(List<Decomposition> fits, Sequences truth) {
    Decomposition first = fits.get(0);
    CalibrationLayer layer =
        Layer.only(CalibrationLayer.Measured.class, first.components()).layer();
    int rows = layer.curves().size();
    return rows == 0 ? null : Correction.of(cells(fits, truth), rows);
  }

  /** Returns the errors on hidden readings, or on an even sample of them. */
  private static List<Correction.Cell> cells(List<Decomposition> fits, Sequences truth) {
    List<Series> rows = Series.rows(fits.get(0).schema().series());
    double[][][] whole = truth.columns(rows);
    int stride = 1 + (int) (0.12 * (double) truth.steps() * rows.size() / CALIBRATED / 2);
    List<Correction.Cell> cells = new ArrayList<>();
    for (Decomposition fit : fits) {
      CalibrationLayer.Measured measured =
          Layer.only(CalibrationLayer.Measured.class, fit.components());
      double[][][] seen = fit.schema().encoding().encode(fit.readings()).columns(rows);
      for (int s = 0; s < whole.length; s++) {
        for (int row = 0; row < rows.size(); row++) {
          for (int n : Gaps.hidden(whole[s][row], seen[s][row])) {
            if ((n - row) % stride == 0) {
              Variance v = fit.variance(s, row, n);
              double error = v.mean - rows.get(row).transform().forward(whole[s][row][n]);
              cells.add(
                  new Correction.Cell(
                      row,
                      Math.abs(error) / Math.sqrt(v.total()),
                      measured.features(s, row, n, v)));
            }
          }
        }
      }
    }
    return cells;
  }

  /**
   * Returns a fit's components, corrected by the errors that its own layers make on a sample.
   *
   * @param drafts starts a fit of the same structure on other readings
   */
  static List<Component> onSample(
      Inspection data,
      Folds folds,
      Schema schema,
      List<Component> components,
      Function<Sequences, Draft> drafts) {
    List<Layer> layers =
        components.stream()
            .map(c -> c.endingAt(0))
            .map(
                layer ->
                    layer instanceof CalibrationLayer c
                        ? new CalibrationLayer(c.curves(), null)
                        : layer)
            .toList();
    Function<Sequences, Decomposition> applied =
        training -> {
          Draft draft = Layers.fit(drafts.apply(training), layers, List.of());
          return new Decomposition(schema, training, draft.remainder().components(), null);
        };
    Sequences truth = data.encoding().encode(folds.truth());
    List<Correction.Cell> cells = cells(folds.training().stream().map(applied).toList(), truth);
    Blackouts blackouts = Blackouts.of(data.readings(), data.order());
    if (blackouts.share() > RARE) {
      List<Correction.Cell> dark =
          cells(List.of(applied.apply(blackouts.hide(folds.truth()))), truth);
      // They get the share of the cells that they have of the gaps, but no more than half.
      double share = Math.min(0.5, blackouts.share());
      double wanted = cells.size() * share / (1 - share);
      Collections.shuffle(dark, new Random(0));
      cells.addAll(dark.subList(0, (int) Math.min(dark.size(), wanted)));
    }
    return corrected(components, Correction.of(cells, Series.rows(schema.series()).size()));
  }
}
