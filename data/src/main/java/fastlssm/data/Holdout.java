package fastlssm.data;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.Timeline;
import fastlssm.data.internal.score.Angles;
import fastlssm.data.internal.score.Panels;
import fastlssm.internal.holdout.Errors;
import fastlssm.internal.holdout.Interpolation;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A panel with test cells hidden as in the paper: a fifth at random, and every tenth day whole. */
public final class Holdout {
  /**
   * The scores on the hidden readings, by the kind of gap.
   *
   * @param scattered on those that were hidden at random, outside the outages
   * @param outages on those of the days that were hidden whole
   * @param all on both together
   */
  public record Scores(Score scattered, Score outages, Score all) {}

  private static final double SHARE = 0.2;

  /** The readings that count: all, or those that are not outliers. */
  private final Panel whole;

  private final Panel training;
  private final List<DoubleBinaryOperator> differences;

  /** The steps in an outage, and how far into its day the first step lies. */
  private final int block;

  private final int phase;

  private Holdout(Panel whole, long seed, List<String> inputs) {
    this.whole = whole;
    Timeline timeline = whole.timeline();
    int longest = Math.max(1, whole.steps() / 10);
    if (timeline instanceof Timeline.Numbers) {
      block = Math.max(1, Math.min(24, whole.steps() / 100));
      phase = 0;
    } else {
      // A record of under ten days gets one shorter outage.
      block = (int) Math.max(1, Math.min(longest, Math.round(1 / timeline.spacing())));
      double start = timeline.position(0);
      phase = (int) (Math.round((start - Math.floor(start)) / timeline.spacing()) % block);
    }
    SplittableRandom random = new SplittableRandom(seed).split();
    List<Boolean> known = whole.names().stream().map(inputs::contains).toList();
    training =
        whole.withCells(
            (n, m) ->
                (random.nextDouble() < SHARE || inOutage(n)) && !known.get(m)
                    ? Double.NaN
                    : whole.value(n, m));
    differences = Collections.nCopies(whole.series(), Angles.SUBTRACT);
  }

  private Holdout(Holdout other, Panel whole, List<DoubleBinaryOperator> differences) {
    this.whole = whole;
    this.differences = differences;
    training = other.training;
    block = other.block;
    phase = other.phase;
  }

  /**
   * Hides cells. Where the time is not a date, an outage is a hundredth of the steps, and 24 at
   * most.
   *
   * @param whole all the readings, N steps × M series
   * @param seed the same seed hides the same cells
   */
  public static Holdout of(Panel whole, long seed) {
    return of(whole, seed, List.of());
  }

  /**
   * Hides the same cells as {@link #of(Panel, long)}, except in the columns of known inputs.
   *
   * @param whole all the readings and inputs, N steps × M columns
   * @param seed the same seed hides the same cells
   * @param inputs the names of the columns that stay whole, and so are not scored
   */
  public static Holdout of(Panel whole, long seed, List<String> inputs) {
    return new Holdout(whole, seed, inputs);
  }

  /** Returns the panel without the hidden cells. */
  public Panel training() {
    return training;
  }

  /**
   * Returns this with angles scored, and interpolated, the shorter way round.
   *
   * @param model says which series are angles
   */
  public Holdout withAnglesOf(FittedModel model) {
    return new Holdout(this, whole, Angles.differences(model, whole.names()));
  }

  /**
   * Returns this with some readings neither scored nor interpolated between. One fault code among
   * the hidden readings would otherwise outweigh every true error. {@link #training} is unchanged.
   *
   * @param outliers those of the whole panel, such as {@code model.apply(whole).outliers()}
   */
  public Holdout without(List<Outlier> outliers) {
    return new Holdout(this, Panels.without(whole, outliers), differences);
  }

  private boolean inOutage(int step) {
    return (step + phase) / block % 10 == 9;
  }

  /**
   * Scores a fit on the hidden readings. A series whose every reading is hidden is left out.
   *
   * @param estimates those of a fit to {@link #training}
   */
  public Scores score(Estimates estimates) {
    Panel fitted = estimates.panel();
    if (fitted.steps() != training.steps()
        || !fitted.names().equals(training.names())
        || fitted.missing() != training.missing()) {
      throw new IllegalArgumentException("these estimates are not of the training panel");
    }
    return score(m -> n -> estimates.mean(n, m), estimates);
  }

  /**
   * Scores linear interpolation on the same readings, as a baseline. It has no intervals, so its
   * coverage is 0.
   */
  public Scores scoreInterpolation() {
    return score(
        m -> {
          double[] line = interpolated(m);
          return n -> line[n];
        },
        null);
  }

  private Scores score(IntFunction<IntToDoubleFunction> means, @Nullable Estimates intervals) {
    Errors scattered = new Errors();
    Errors outages = new Errors();
    Errors all = new Errors();
    for (int m = 0; m < whole.series(); m++) {
      if (!hasTrainingReading(m)) {
        continue;
      }
      IntToDoubleFunction mean = means.apply(m);
      for (int n = 0; n < whole.steps(); n++) {
        if (!Double.isNaN(whole.value(n, m)) && Double.isNaN(training.value(n, m))) {
          double y = whole.value(n, m);
          double error = differences.get(m).applyAsDouble(mean.applyAsDouble(n), y);
          boolean covered = intervals != null && Score.covers(intervals, n, m, y);
          (inOutage(n) ? outages : scattered).add(error, covered);
          all.add(error, covered);
        }
      }
    }
    return new Scores(Score.of(scattered), Score.of(outages), Score.of(all));
  }

  private boolean hasTrainingReading(int series) {
    return IntStream.range(0, whole.steps()).anyMatch(n -> !Double.isNaN(known(n, series)));
  }

  /** Returns a training reading that counts, or NaN. */
  private double known(int step, int series) {
    return Double.isNaN(training.value(step, series)) ? Double.NaN : whole.value(step, series);
  }

  /** Joins the training readings with straight lines, and holds the first and the last. */
  private double[] interpolated(int series) {
    double[] readings = new double[whole.steps()];
    Arrays.setAll(readings, n -> known(n, series));
    return Interpolation.linear(readings, differences.get(series));
  }
}
