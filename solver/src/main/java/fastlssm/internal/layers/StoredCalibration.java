package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import fastlssm.internal.panel.Frame;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The correction to the error bars that version 1 of the model file holds. No fit makes one now.
 *
 * @param rows for each row of C
 */
public record StoredCalibration(List<Row> rows) implements Layer, Component {
  /**
   * One series' correction.
   *
   * @param factor the ratio of squared error to variance in scattered gaps
   * @param typical the mean variance there. Only so much of a variance is scaled by the factor.
   * @param settled the states' part of the variance, above which a cell counts as in an outage
   * @param outage how many times the excess over that is added again; above −1
   * @param ceiling the series' variance about its cycles, past which no outage is corrected
   */
  public record Row(double factor, double typical, double settled, double outage, double ceiling) {}

  /** Returns the correction that changes nothing. */
  static StoredCalibration none(int rows) {
    return new StoredCalibration(Collections.nCopies(rows, new Row(1, 0, 0, 0, 0)));
  }

  /** Returns whether any series' error bars are corrected. */
  public boolean corrects() {
    return !equals(none(rows.size()));
  }

  @Override
  public Component apply(Remainder remainder) {
    return this;
  }

  @Override
  public Component extend(Frame future) {
    return this;
  }

  @Override
  public void addVariance(int sequence, int row, int step, Variance sum) {
    Row c = rows.get(row);
    double total = sum.shared + sum.own;
    double scaled = total + (c.factor - 1) * Math.min(total, c.typical);
    double excess = Math.max(0, Math.min(sum.shared - c.settled, scaled));
    sum.factor = Math.min(scaled + c.outage * excess, Math.max(scaled, c.ceiling)) / total;
    sum.noise *= c.factor;
  }

  @Override
  public Layer endingAt(int sequence) {
    return this;
  }

  @Override
  public void store(Fields fields) {
    fields.putEach(
        "calibration",
        row -> {
          Row c = rows.get(row);
          Map<String, Object> keys = object("factor", c.factor, "typical", c.typical);
          keys.putAll(object("settled", c.settled, "outage", c.outage, "ceiling", c.ceiling));
          return keys;
        });
  }

  static Layer read(Stored file) {
    return new StoredCalibration(file.each("calibration", StoredCalibration::row));
  }

  private static Row row(Node node) {
    if (node.get("outage").number() <= -1) {
      throw node.get("outage").mustBe("above -1");
    }
    return new Row(
        node.get("factor").positive(),
        node.get("typical").nonNegative(),
        node.get("settled").nonNegative(),
        node.get("outage").number(),
        node.get("ceiling").nonNegative());
  }
}
