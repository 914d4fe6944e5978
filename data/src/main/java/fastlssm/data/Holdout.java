package fastlssm.data;

import fastlssm.Estimates;
import fastlssm.Panel;
import fastlssm.Timeline;
import fastlssm.internal.holdout.Errors;
import fastlssm.internal.holdout.Interpolation;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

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

  private final Panel whole;
  private final Panel training;

  /** The steps in an outage, and how far into its day the first step lies. */
  private final int block;

  private final int phase;

  private Holdout(Panel whole, long seed) {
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
    training =
        Panel.of(
                whole.steps(),
                whole.names(),
                (n, m) ->
                    random.nextDouble() < SHARE || inOutage(n) ? Double.NaN : whole.value(n, m))
            .withTimeline(timeline);
  }

  /**
   * Hides cells. Where the time is not a date, an outage is a hundredth of the steps, and 24 at
   * most.
   *
   * @param whole all the readings, N steps × M series
   * @param seed the same seed hides the same cells
   */
  public static Holdout of(Panel whole, long seed) {
    return new Holdout(whole, seed);
  }

  /** Returns the panel without the hidden cells. */
  public Panel training() {
    return training;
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
    return score(m -> n -> estimates.mean(n, m), estimates::standardDeviation);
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
        (n, m) -> Double.NaN);
  }

  private Scores score(IntFunction<IntToDoubleFunction> means, Panel.Cells standardDeviation) {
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
          double error = mean.applyAsDouble(n) - whole.value(n, m);
          double sd = standardDeviation.at(n, m);
          (inOutage(n) ? outages : scattered).add(error, sd);
          all.add(error, sd);
        }
      }
    }
    return new Scores(Score.of(scattered), Score.of(outages), Score.of(all));
  }

  private boolean hasTrainingReading(int series) {
    return IntStream.range(0, whole.steps())
        .anyMatch(n -> !Double.isNaN(training.value(n, series)));
  }

  /** Joins the training readings with straight lines, and holds the first and the last. */
  private double[] interpolated(int series) {
    double[] readings = new double[whole.steps()];
    Arrays.setAll(readings, n -> training.value(n, series));
    return Interpolation.linear(readings, (a, b) -> a - b);
  }
}
