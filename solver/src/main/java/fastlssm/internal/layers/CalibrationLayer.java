package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.em.Resources;
import fastlssm.internal.fit.Component;
import fastlssm.internal.fit.Draft;
import fastlssm.internal.fit.Layer;
import fastlssm.internal.fit.ModelFile;
import fastlssm.internal.fit.Remainder;
import fastlssm.internal.fit.Variance;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.calibration.Calibration;
import fastlssm.internal.layers.calibration.HoldOut;
import fastlssm.kernels.Execution;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The correction to the error bars. It explains nothing and depends on no data, so it is its own
 * component.
 *
 * @param corrections for each row of C
 */
public record CalibrationLayer(List<Calibration> corrections) implements Layer, Component {
  /** Returns the layer when it is switched off. */
  public static CalibrationLayer none(int rows) {
    return new CalibrationLayer(Collections.nCopies(rows, Calibration.NONE));
  }

  /** Hides readings from the layers so far, and finds the corrections from their errors. */
  public static Component fit(Draft draft) {
    double[] variances = draft.training().meanSquares();
    if (!draft.settings().calibration) {
      return none(variances.length);
    }
    Remainder remainder = draft.remainder();
    Execution execution =
        Resources.withBackend(draft.settings().execution, remainder.plan().arithmetic().backend());
    HoldOut holdOut = new HoldOut(draft.soFar().endingAt(0), remainder.data());
    return new CalibrationLayer(List.of(holdOut.calibrate(execution, variances)));
  }

  /** Returns whether any series' error bars are corrected. */
  public boolean corrects() {
    return !corrections.stream().allMatch(Calibration.NONE::equals);
  }

  @Override
  public Component apply(Remainder remainder) {
    return this;
  }

  @Override
  public Component extend(Timeline future, int steps) {
    return this;
  }

  @Override
  public double mean(int sequence, int row, int step) {
    return 0;
  }

  @Override
  public void addVariance(int sequence, int row, int step, Variance sum) {
    Calibration correction = corrections.get(row);
    sum.own = correction.variance(sum.shared, sum.own);
    sum.shared = 0;
    sum.noise *= correction.factor();
  }

  @Override
  public Layer endingAt(int sequence) {
    return this;
  }

  @Override
  public void store(ModelFile.Fields fields) {
    fields.putEach(
        "calibration",
        row -> {
          Calibration c = corrections.get(row);
          Map<String, Object> keys = object("factor", c.factor(), "typical", c.typical());
          keys.putAll(object("settled", c.settled(), "outage", c.outage(), "ceiling", c.ceiling()));
          return keys;
        });
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(ModelFile.Nodes file) {
    return new CalibrationLayer(file.each("calibration", CalibrationLayer::correction));
  }

  private static Calibration correction(Node node) {
    if (node.get("outage").number() <= -1) {
      throw node.get("outage").mustBe("above -1");
    }
    return new Calibration(
        node.get("factor").positive(),
        node.get("typical").nonNegative(),
        node.get("settled").nonNegative(),
        node.get("outage").number(),
        node.get("ceiling").nonNegative());
  }
}
