package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import fastlssm.internal.layers.calibration.Correction;
import fastlssm.internal.layers.calibration.LevelCurve;
import fastlssm.internal.layers.calibration.Volatility;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The correction to the error bars, which makes them as wide as held-out errors were, and wider
 * where a series is more variable. It explains nothing of the mean.
 *
 * @param curves for each row of C; none if the layer is switched off
 * @param correction null while the held-out errors are not yet known
 */
public record CalibrationLayer(List<LevelCurve> curves, @Nullable Correction correction)
    implements Layer {
  /** The layer when it is switched off. */
  public static final CalibrationLayer NONE = new CalibrationLayer(List.of(), null);

  /** Measures how variable each series is at each level, and takes the draft's correction. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    if (!draft.settings().calibration) {
      return NONE.apply(remainder);
    }
    draft.settings().stages.accept("calibrating the error bars");
    LevelCurve[] curves = new LevelCurve[Series.rows(draft.series()).size()];
    int sequences = remainder.data().frames().size();
    remainder
        .plan()
        .forEach(
            curves.length,
            row ->
                curves[row] =
                    LevelCurve.of(
                        IntStream.range(0, sequences)
                            .mapToObj(s -> remainder.scaled(s, row))
                            .toList(),
                        IntStream.range(0, sequences)
                            .mapToObj(s -> remainder.anomalies(s, row))
                            .toList()));
    return new CalibrationLayer(List.of(curves), draft.correction()).apply(remainder);
  }

  @Override
  public Component apply(Remainder remainder) {
    int[] lengths = remainder.data().lengths();
    return new Measured(
        this,
        IntStream.range(0, lengths.length)
            .mapToObj(
                s ->
                    new Volatility(
                        remainder.plan(), curves, lengths[s], row -> remainder.anomalies(s, row)))
            .toList());
  }

  @Override
  public Component extend(Frame future) {
    Plan plan = new Plan(ScalarArithmetic.INSTANCE, 1);
    return new Measured(
        this, List.of(new Volatility(plan, curves, future.steps(), row -> new double[0])));
  }

  /**
   * The layer on some data.
   *
   * @param layer the layer
   * @param volatilities for each sequence
   */
  public record Measured(CalibrationLayer layer, List<Volatility> volatilities)
      implements Component {
    /** Returns the same with a correction. */
    public Measured with(Correction correction) {
      return new Measured(new CalibrationLayer(layer.curves, correction), volatilities);
    }

    /** Returns what the correction of a cell depends on, given the layers before this one. */
    public double[] features(int sequence, int row, int step, Variance sum) {
      return volatilities.get(sequence).features(row, step, sum.mean, sum.shared + sum.own);
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      Correction correction = layer.correction;
      if (correction != null) {
        sum.factor = Math.exp(2 * correction.at(row, features(sequence, row, step, sum)));
        sum.noise *= sum.factor;
      }
    }

    @Override
    public boolean isZero() {
      return true;
    }

    @Override
    public boolean isIdle() {
      return layer.correction == null;
    }

    @Override
    public boolean readsMean() {
      return true;
    }

    @Override
    public Layer endingAt(int sequence) {
      return layer;
    }
  }

  @Override
  public void store(Fields fields) {
    Correction c = correction;
    if (c == null) {
      StoredCalibration.none(fields.rows().size()).store(fields);
      return;
    }
    fields.root().put("calibration", object("slopes", c.slopes(), "reach", c.reach()));
    fields.putEach(
        "calibration",
        row -> {
          Map<String, Object> keys =
              object("intercept", c.intercepts()[row], "typical", c.typical()[row]);
          keys.putAll(
              object("levels", curves.get(row).levels(), "changes", curves.get(row).logs()));
          return keys;
        });
  }

  /** Reads what {@link #store} wrote, or the calibration of a version 1 file. */
  public static Layer read(Stored file) {
    if (!file.root().has("calibration")) {
      return StoredCalibration.read(file);
    }
    Node all = file.root().get("calibration");
    return new CalibrationLayer(
        file.each(
            "calibration",
            c -> {
              int knots = c.get("levels").items().size();
              return new LevelCurve(c.get("levels").vector(knots), c.get("changes").vector(knots));
            }),
        new Correction(
            file.numbers("calibration", c -> c.get("intercept").number()),
            file.numbers("calibration", c -> c.get("typical").number()),
            all.get("slopes").vector(Correction.SLOPES),
            all.get("reach").nonNegative()));
  }
}
