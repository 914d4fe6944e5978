package fastlssm.internal.forecast;

import fastlssm.Timeline;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.panel.Frame;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rule by which each series is forecast, and where each stands at the end of the last panel.
 * Immutable.
 */
public final class Forecaster {
  /**
   * What the backtests settled.
   *
   * @param seen the length of the data that were fitted, in the unit of the timeline's positions
   * @param seasons those that may drift
   * @param menu the models that the rules refer to
   * @param rules for each row of C
   */
  record Settled(double seen, List<Season> seasons, List<Drift> menu, List<Rule> rules) {}

  /** Only the shortest few seasons may drift. */
  private static final int MOST_SEASONS = 3;

  final Settled settled;

  /** Empty until a history has been followed. */
  final List<Standing> standings;

  final SharedForecast shared;

  /** For each row, the share of its weight that the shared forecast has kept since the fit. */
  final double[] trusts;

  Forecaster(Settled settled, List<Standing> standings, SharedForecast shared, double[] trusts) {
    this.trusts = trusts;
    this.settled = settled;
    this.standings = standings;
    this.shared = shared;
  }

  /**
   * Backtests a history.
   *
   * @param cycles the cycles that were looked for, whether or not the fills needed them
   */
  public static Forecaster fit(History history, Candidates cycles, Plan plan) {
    Timeline timeline = history.frame.timeline();
    double seen = history.whole * timeline.spacing();
    List<Season> seasons =
        Season.candidates(timeline, history.steps(), cycles).stream().limit(MOST_SEASONS).toList();
    List<Drift> menu = Drift.menu(history.steps());
    Recurring recurring = new Recurring(history.layers, seen, history.frame);
    List<Rule> rules = new RuleSearch(history, recurring, seasons, menu, plan).rules();
    int[] used =
        rules.stream()
            .flatMapToInt(rule -> Arrays.stream(rule.models()))
            .distinct()
            .sorted()
            .toArray();
    return new Forecaster(
        new Settled(
            seen,
            seasons,
            Arrays.stream(used).mapToObj(menu::get).toList(),
            rules.stream().map(rule -> rule.among(used)).toList()),
        List.of(),
        new SharedForecast(new double[0], new double[0], new double[0]),
        rules.stream().mapToDouble(rule -> 1).toArray());
  }

  /**
   * Returns the same rules, standing at the end of a history.
   *
   * @param gap the steps from where it stands to the history's start; negative if they overlap
   */
  public Forecaster after(History history, long gap, Plan plan) {
    Recurring recurring = new Recurring(history.layers, settled.seen, history.frame);
    Follower follower = new Follower(settled, history, recurring, gap, shared);
    Standing[] next = new Standing[settled.rules.size()];
    plan.forEach(
        next.length,
        row -> next[row] = follower.follow(row, standings.isEmpty() ? null : standings.get(row)));
    List<SharedForecast> forecasts = follower.shared();
    return new Forecaster(
        settled,
        List.of(next),
        forecasts.get(forecasts.size() - 1),
        follower.trusts(forecasts.get(0), trusts));
  }

  /**
   * Forecasts every series.
   *
   * @param future the steps after the last
   */
  public Component extend(List<Layer> layers, Frame future) {
    int steps = future.steps();
    Recurring recurring = new Recurring(layers, settled.seen, future);
    List<Phases> phases = Phases.of(settled.seasons, future);
    double[][] means = shared.at(IntStream.rangeClosed(1, steps).toArray(), layers);
    double[][] variances = new double[means.length][steps];
    for (int row = 0; row < means.length; row++) {
      Standing standing = standings.get(row);
      double[] cycles = recurring.of(row);
      double[] spread = settled.rules.get(row).spread();

      for (int n = 0; n < steps; n++) {
        double season = cycles[n];
        for (int i = 0; i < phases.size(); i++) {
          double[] table = standing.tables().get(i);
          season += table.length == 0 ? 0 : table[phases.get(i).entries()[n]];
        }

        means[row][n] += cycles[n];
        blend(row, n, season, means[row], variances[row]);
        variances[row][n] *=
            spread[SeasonalVariance.part(phases, n, spread.length)]
                * settled.rules.get(row).tilt().at(cycles[n]);
      }
    }
    return new Outlook(means, variances, standings.stream().mapToDouble(Standing::noise).toArray());
  }

  /** Replaces the shared forecast of a cell by its blend with the series' own. */
  private void blend(int row, int step, double season, double[] means, double[] variances) {
    Rule rule = settled.rules.get(row);
    Standing standing = standings.get(row);
    double place = Rule.place(step + 1);
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < rule.models().length; k++) {
      int model = k;
      double weight = Rule.at(place, rule.weights().length, i -> rule.weights()[i][model]);
      if (weight > 0) {
        double x = settled.menu.get(rule.models()[k]).forecast(standing.states().get(k), step + 1);
        sum += weight * x;
        squares += weight * x * x;
      }
    }
    double share = trusts[row] * Rule.at(place, rule.shared().length, i -> rule.shared()[i]);
    means[step] = share * means[step] + (1 - share) * rule.seasonality().restored(sum, season);
    double unit = Rule.unit(rule.typical(), standing.volatility());
    // Where the models that the backtests allow disagree, the forecast is less sure.
    double dissent = (1 - share) * Math.max(0, squares - sum * sum);
    double index = rule.seasonality().index(season);
    variances[step] =
        standing.inferred()
            + index
                * index
                * (dissent + unit * unit * rule.variance(Rule.place(step + 1 + standing.lag())));
  }

  /** The forecasts by row of C and step. */
  private record Outlook(double[][] means, double[][] variances, double[] noises)
      implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      return means[row][step];
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      sum.own += variances[row][step];
      sum.noise += Math.min(noises[row], 0.99 * variances[row][step]);
    }

    @Override
    public Layer endingAt(int sequence) {
      throw new IllegalStateException("a forecast is not a panel to go on from");
    }
  }
}
