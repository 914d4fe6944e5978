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
import java.util.Arrays;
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
    List<Volatility> volatilities =
        measure(
            remainder,
            Arrays.asList(curves),
            (row, anomalies) -> curves[row] = LevelCurve.of(remainder.scaled(row), anomalies));
    return new Measured(new CalibrationLayer(List.of(curves), draft.correction()), volatilities);
  }

  @Override
  public Component apply(Remainder remainder) {
    return new Measured(this, measure(remainder, curves, (row, anomalies) -> {}));
  }

  /** Measures each sequence, and shows each series to a caller that may yet set its curve. */
  private static List<Volatility> measure(
      Remainder remainder, List<LevelCurve> curves, Remainder.Anomalies shown) {
    int[] lengths = remainder.data().lengths();
    Volatility.Changes[][] changes = new Volatility.Changes[lengths.length][curves.size()];
    if (!curves.isEmpty()) {
      remainder.forEachAnomalies(
          (row, anomalies) -> {
            shown.take(row, anomalies);
            for (int s = 0; s < lengths.length; s++) {
              changes[s][row] = Volatility.Changes.of(anomalies.get(s), lengths[s]);
            }
          });
    }
    return IntStream.range(0, lengths.length)
        .mapToObj(s -> new Volatility(remainder.plan(), curves, lengths[s], List.of(changes[s])))
        .toList();
  }

  @Override
  public Component extend(Frame future) {
    Plan plan = new Plan(ScalarArithmetic.INSTANCE, 1);
    List<Volatility.Changes> none =
        curves.stream().map(curve -> Volatility.Changes.of(new double[0], future.steps())).toList();
    return new Measured(this, List.of(new Volatility(plan, curves, future.steps(), none)));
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
      return volatilities.get(sequence).features(row, step, sum.mean, sum.shared, sum.own);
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
            slopes(all.get("slopes")),
            all.get("reach").nonNegative()));
  }

  /** The last slope may be left out, and is then 0. */
  private static double[] slopes(Node node) {
    int count = node.items().size() < Correction.SLOPES ? Correction.SLOPES - 1 : Correction.SLOPES;
    return Arrays.copyOf(node.vector(count), Correction.SLOPES);
  }
}
