package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Variance;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs settled rules through a history, to find where each series stands at its end. */
final class Follower {
  private final Forecaster.Settled settled;
  private final History history;
  private final Recurring recurring;
  private final long gap;
  private final List<Phases> phases;
  private final DriftFilter filter;
  private final Deviations deviations;

  /** The length of the last cycle, on which the shared forecast is tried; 0 unless it is new. */
  private final int trial;

  // By row: that cycle without the fitted ones, and the mean square error to be expected in it.
  private final double[][] outcomes;
  private final double[] expected;

  Follower(
      Forecaster.Settled settled,
      History history,
      Recurring recurring,
      long gap,
      SharedForecast shared) {
    this.settled = settled;
    this.history = history;
    this.recurring = recurring;
    this.gap = gap;
    phases = Phases.of(settled.seasons(), history.frame);
    int last = history.steps() - 1;
    boolean fitted = shared.anchors().length > 0;
    int period = fitted && !phases.isEmpty() ? phases.get(0).period() : 0;
    trial = history.steps() + Math.min(0, gap) >= 2L * period ? period : 0;
    outcomes = new double[history.rows.size()][trial];
    expected = new double[outcomes.length];
    deviations =
        trial > 0 ? new Deviations(history, last - trial, last) : new Deviations(history, last);
    if (gap >= 0 && gap <= 1 && fitted) {
      deviations.goOnFrom(shared, (int) gap);
    }

    filter =
        new DriftFilter(
            ScalarArithmetic.INSTANCE,
            settled.menu(),
            gap < 0 ? history.steps() : DriftFilter.OLDEST);
  }

  /**
   * Follows one series. A history that is shorter than the last takes over its seasons, and one
   * that comes straight after it also takes over its level and slope.
   */
  Standing follow(int row, @Nullable Standing earlier) {
    Rule rule = settled.rules().get(row);
    int steps = history.steps();
    double[] readings = history.readings(row);
    Standing kept = earlier != null && steps < earlier.age() ? earlier : null;
    int fresh = earlier == null ? steps : (int) Math.min(steps, Math.max(0, -gap));
    double[] cycles = recurring.of(row);
    Track track = track(readings, cycles, rule, kept, fresh);
    int last = track.latest[steps - 1];
    double[][] states = new double[3][filter.lanes];
    int age = 0;
    double lag = steps - 1 - last;
    if (kept != null && gap >= 0 && (gap <= 1 || last < 0)) {
      age = kept.age();
      for (int k = 0; k < rule.models().length; k++) {
        double[] state =
            filter
                .models
                .get(rule.models()[k])
                .later(kept.states().get(k), (double) gap + (last < 0 ? 0 : track.first));
        for (int i = 0; i < 3; i++) {
          states[i][rule.models()[k]] = state[i];
        }
      }
      lag += last < 0 ? kept.lag() + (double) gap : 0;
    }
    double[] moved = fresh < last ? rebased(rule, track, fresh, states, age) : null;
    if (moved != null) {
      track = track(moved, cycles, rule, kept, fresh);
    }
    deviations.set(row, track.readings, cycles, moved == null ? age : 0);
    for (int n = steps - trial; n < steps; n++) {
      outcomes[row][n - steps + trial] = track.readings[n] - cycles[n];
    }
    if (trial > 0 && last >= 0) {
      expected[row] =
          Math.max(variance(rule, trial), Breaks.scatter(track.adjusted, trial) / trial);
    }
    filter.run(states, age, track.adjusted, track.first, last + 1);
    Variance variance = history.lastVariance(row);
    double told =
        last == steps - 1 ? 0 : last < 0 && age == 0 ? 1 : toldByOthers(rule, lag, variance);
    double[][] own = filter.later(states, steps - 1 - last);
    if (told > 0) {
      double[] filled = new double[steps];
      for (int n = last + 1; n < steps; n++) {
        filled[n] = rule.seasonality().adjusted(history.estimate(row, n), track.season(n));
      }
      filter.run(states, age + Math.max(0, last + 1 - track.first), filled, last + 1, steps);
    }
    List<double[]> mixed =
        Arrays.stream(rule.models())
            .mapToObj(
                k ->
                    IntStream.range(0, 3)
                        .mapToDouble(i -> own[i][k] + told * (states[i][k] - own[i][k]))
                        .toArray())
            .toList();
    double volatility =
        kept == null && last <= track.first ? rule.typical() : track.volatility(steps - 1);
    return new Standing(
        mixed,
        track.tables(),
        Math.min(History.LONGEST, kept == null ? steps : age > 0 ? age + steps : kept.age()),
        volatility,
        (1 - told) * lag,
        told * Math.max(0, variance.total() - variance.noise),
        variance.noise);
  }

  /**
   * Takes out the seasons, and relearns the shortest if it has changed.
   *
   * @param fresh the first step that the backtests did not see
   */
  private Track track(
      double[] readings, double[] cycles, Rule rule, @Nullable Standing kept, int fresh) {
    Track track = new Track(readings, cycles, phases, rule.seasonality(), kept);
    int recent = phases.isEmpty() ? 0 : settling();
    if (recent == 0
        || readings.length - fresh < recent
        || !Breaks.surprising(track, recent, ownVariance(rule, phases.get(0).period()))) {
      return track;
    }
    Track quick = new Track(readings, cycles, phases, Breaks.quickened(rule.seasonality()), kept);
    return Breaks.outdated(track, quick, recent) ? quick : track;
  }

  /**
   * If the level has jumped since the fit, returns the readings with the earlier ones moved to the
   * new level, and moves the states that they start from too.
   */
  private double @Nullable [] rebased(
      Rule rule, Track track, int fresh, double[][] states, int age) {
    if (track.latest[track.latest.length - 1] < 0) {
      return null;
    }
    double before = age > 0 ? forecast(rule, states, 1) : track.adjusted[track.first];
    int at =
        Breaks.sharpest(
            track, age > 0 ? fresh : Math.max(fresh, track.first + 2), before, settling());
    if (at < 0) {
      return null;
    }
    double[][] then = filter.later(states, 0);
    filter.run(then, age, track.adjusted, track.first, at);
    // A series that already moved more than in training must jump further.
    double unrest =
        Math.pow(Math.max(1, track.volatility(Math.max(0, at - 1)) / rule.typical()), 2);
    double jump =
        Breaks.jump(track, at, h -> forecast(rule, then, h), h -> unrest * ownVariance(rule, h));
    if (jump == 0) {
      return null;
    }
    Arrays.setAll(states[0], k -> states[0][k] + jump);
    double[] moved = track.readings.clone();
    for (int n = 0; n < at; n++) {
      moved[n] += jump * track.form.index(track.season(n));
    }
    return moved;
  }

  /** Returns the steps in which a new season shows itself. */
  private int settling() {
    return Math.max(12, phases.isEmpty() ? 0 : 2 * phases.get(0).period());
  }

  /** Returns the forecast of a rule's own models, h steps after some states. */
  private double forecast(Rule rule, double[][] states, double h) {
    double[] weights = rule.weights()[Math.min((int) Rule.place(h), rule.weights().length - 1)];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      int k = rule.models()[i];
      if (weights[i] > 0) {
        double[] state = {states[0][k], states[1][k], states[2][k]};
        sum += weights[i] * filter.models.get(k).forecast(state, h);
      }
    }
    return sum;
  }

  /**
   * Returns the variance that a rule's own models leave h steps ahead, by which breaks are told.
   */
  private static double ownVariance(Rule rule, double h) {
    return variance(rule, h) / Rule.at(Rule.place(h), rule.kept().length, i -> rule.kept()[i]);
  }

  /** Returns the variance of the backtests' errors h steps ahead. */
  private static double variance(Rule rule, double h) {
    return rule.typical() * rule.typical() * rule.variance(Rule.place(h));
  }

  /**
   * Returns the shared forecast from before the trial, if there is one, and from the end. Every
   * series must have been followed.
   */
  List<SharedForecast> shared() {
    return deviations.forecasts(new Plan(ScalarArithmetic.INSTANCE, 1));
  }

  /** Returns each row's trust in the shared forecast after its trial, or else the earlier one. */
  double[] trusts(SharedForecast tried, double[] earlier) {
    double[][] means = tried.at(IntStream.rangeClosed(1, trial).toArray(), history.layers);
    double[] trusts = earlier.clone();
    for (int row = 0; row < trusts.length; row++) {
      if (expected[row] > 0) {
        trusts[row] = Breaks.trust(Matrices.plus(outcomes[row], -1, means[row]), expected[row]);
      }
    }
    return trusts;
  }

  /**
   * Returns how much the other series reveal of what became of one since its last reading: the
   * share of its own forecast's variance that is gone from the layers' estimate.
   */
  private static double toldByOthers(Rule rule, double lag, Variance estimate) {
    double blind = variance(rule, lag);
    return estimate.total() >= blind ? 0 : (blind - estimate.total()) / (blind - estimate.noise);
  }
}
