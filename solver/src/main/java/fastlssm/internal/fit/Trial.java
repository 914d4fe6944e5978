package fastlssm.internal.fit;

import fastlssm.HeldOutError;
import fastlssm.internal.Matrices;
import fastlssm.internal.holdout.Errors;
import fastlssm.internal.holdout.Interpolation;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.layers.calibration.Correction;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.variables.Predictive;
import fastlssm.internal.variables.Variable;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How well one structure filled the readings that were hidden from it. */
final class Trial {
  /** The errors are summed in this many stretches of time, which count as independent. */
  private static final int BLOCKS = 40;

  /** An error this much above linear interpolation's gets a warning. */
  private static final double WORSE = 1.02;

  private final Choice choice;
  private final Inspection data;
  private final List<StateLayer> states = new ArrayList<>();
  private final List<Layer> layers;
  private final @Nullable Correction correction;

  // Each by the user's series, in units of its standard deviation.
  private final Errors[] errors;
  private final Errors[] linear;
  private final double[][] squares;
  private final int[][] counts;

  /** The sum of the squares of the trend and the cycles at the hidden readings. */
  private double cyclic;

  private Trial(
      Choice choice, Inspection data, List<Layer> layers, @Nullable Correction correction) {
    this.choice = choice;
    this.data = data;
    this.layers = layers;
    this.correction = correction;
    int count = data.encoding().variables().size();
    errors = Stream.generate(Errors::new).limit(count).toArray(Errors[]::new);
    linear = Stream.generate(Errors::new).limit(count).toArray(Errors[]::new);
    squares = new double[count][BLOCKS];
    counts = new int[count][BLOCKS];
  }

  /** Calibrates the fit of each fold on its hidden readings, and scores it on them. */
  static Trial of(Choice choice, List<Decomposition> fits, Sequences truth, Inspection data) {
    Correction correction = Calibrator.calibrate(fits, data.encoding().encode(truth));
    List<Layer> layers = fits.get(0).components().stream().map(c -> c.endingAt(0)).toList();
    Trial trial = new Trial(choice, data, layers, correction);
    for (Decomposition fit : fits) {
      List<Component> corrected = Calibrator.corrected(fit.components(), correction);
      trial.score(new Decomposition(fit.schema(), fit.readings(), corrected, null), truth);
      trial.states.add((StateLayer) fit.states().endingAt(0));
    }
    return trial;
  }

  private void score(Decomposition fit, Sequences truth) {
    long first = 0;
    for (int s = 0; s < truth.frames().size(); s++) {
      List<Predictive> estimates = fit.predictive(s);
      for (int m : data.order()) {
        Variable variable = data.encoding().variables().get(m);
        double[] whole = truth.frames().get(s).columns()[m];
        double[] seen = fit.readings().frames().get(s).columns()[m];
        double[] line = Interpolation.linear(seen, variable::difference);
        double unit = data.unit(m);
        for (int n : Gaps.hidden(whole, seen)) {
          if (!Double.isNaN(line[n])) {
            double error = variable.difference(estimates.get(m).mean(n), whole[n]) / unit;
            errors[m].add(error, true);
            linear[m].add(variable.difference(line[n], whole[n]) / unit, true);
            int block = (int) ((first + n) * BLOCKS / truth.steps());
            squares[m][block] += error * error;
            counts[m][block]++;
            cyclic += Math.pow(fit.fixedMean(s, fit.schema().series().get(m).row(), n), 2);
          }
        }
      }
      first += truth.frames().get(s).steps();
    }
  }

  /**
   * Returns whether this filled the readings better than another. The loss is the RMSE in each
   * stretch of each series, summed, so that neither a hard series nor one storm decides alone.
   */
  boolean beats(Trial other, Selection.Margin margin) {
    double[] gains = new double[BLOCKS];
    double total = 0;
    for (int m : data.order()) {
      for (int b = 0; b < BLOCKS; b++) {
        double loss = Math.sqrt(counts[m][b] * other.squares[m][b]);
        gains[b] += loss - Math.sqrt(counts[m][b] * squares[m][b]);
        total += loss;
      }
    }
    double gain = Arrays.stream(gains).sum();
    double error = Math.sqrt(Math.max(0, Matrices.dot(gains, gains) - gain * gain / BLOCKS));
    return gain > Math.max(margin.share() * total, margin.standardErrors() * error);
  }

  Choice choice() {
    return choice;
  }

  /** Returns the names of the trend and the cycles that it kept, but for those that were given. */
  List<String> cycles() {
    List<String> cycles = new ArrayList<>(Model.cycles(layers));
    choice.cycles().given().forEach(period -> cycles.remove(Cycle.name(period)));
    if (Layer.only(TrendLayer.class, layers).slopes().length > 0) {
      cycles.add(TrendLayer.NAME);
    }
    return cycles;
  }

  /** Returns whether one of its {@link #cycles} has a smooth part. */
  boolean hasHarmonics(String cycle) {
    return Layer.only(CycleLayer.class, layers).cycles().stream()
        .anyMatch(c -> c.name().equals(cycle));
  }

  @Nullable Correction correction() {
    return correction;
  }

  StateLayer states(int fold) {
    return states.get(fold);
  }

  /** Returns the share of the variance that the trend and the cycles explain. */
  double cyclicShare() {
    return cyclic / (double) count();
  }

  boolean usesMostDimensions() {
    double[] relevance = states(0).parameters().relevance();
    return Arrays.stream(relevance).filter(share -> share > 0.5).count() >= 0.8 * relevance.length;
  }

  /** Returns the number of readings that it was scored on. */
  long count() {
    return Arrays.stream(errors).mapToLong(Errors::count).sum();
  }

  /** Returns the errors of the series that had readings hidden, in their own units. */
  List<HeldOutError> errors() {
    return IntStream.range(0, errors.length)
        .filter(m -> errors[m].count() > 0)
        .mapToObj(
            m ->
                new HeldOutError(
                    data.encoding().variables().get(m).name(),
                    errors[m].count(),
                    errors[m].rmse() * data.unit(m),
                    linear[m].rmse() * data.unit(m)))
        .toList();
  }

  /** Returns a warning that names the series on which linear interpolation did better. */
  static Optional<String> warning(List<HeldOutError> errors) {
    String worse =
        errors.stream()
            .filter(e -> e.rmse() > WORSE * e.linearRmse())
            .map(
                e ->
                    String.format(
                        Locale.ROOT,
                        "'%s' (RMSE %.3g against %.3g)",
                        e.series(),
                        e.rmse(),
                        e.linearRmse()))
            .collect(Collectors.joining(", "));
    return worse.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "held-out readings were filled worse than by linear interpolation in " + worse);
  }
}
