package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** Settles each series' {@link Rule} by forecasts from rolling origins inside the history. */
final class RuleSearch {
  /** At most this many series make up the prior on the models. */
  private static final int PEERS = 12;

  /** The weights of the models are multiples of one over this. */
  private static final int DRAWS = 16;

  /** A variance counts the shape that the models give it as this many errors. */
  private static final double SHAPE = 10;

  private final History history;
  private final Recurring recurring;
  private final List<Phases> phases;
  private final DriftFilter filter;
  private final Plan plan;
  private final BacktestGrid origins;
  private final int horizons;
  private final Seasonality[] forms;
  private final double[][] rises;
  private final double[][] decays;

  /** The models' variances by horizon and model. */
  private final double[][] shapes;

  /**
   * What one series' backtest found.
   *
   * @param weights by horizon and model
   * @param blends the errors with each weight of the shared forecast
   * @param meanSquares by horizon, the errors of the weighted models
   * @param samples by horizon, how many independent errors those rest on
   * @param optimism by how much they fall short, because the cycles were fitted to the same rows
   */
  private record Found(
      double[][] weights,
      Evidence blends,
      double[] meanSquares,
      double[] samples,
      double[] spread,
      SeasonalVariance.Tilt tilt,
      double optimism,
      double typical) {}

  RuleSearch(
      History history, Recurring recurring, List<Season> seasons, List<Drift> menu, Plan plan) {
    this.history = history;
    this.recurring = recurring;
    this.plan = plan;
    phases = Phases.of(seasons, history.frame);
    filter = new DriftFilter(plan.arithmetic(), menu, history.steps());
    origins = BacktestGrid.of(history.steps(), history.rows.size());
    horizons = origins.horizons().length;
    forms = SeasonChoice.of(history, recurring, phases, plan);
    rises = byHorizon(horizons, (k, h) -> menu.get(k).rise(h));
    decays = byHorizon(horizons, (k, h) -> Math.pow(menu.get(k).persistence(), h));
    shapes = byHorizon(Rule.VARIANCES, filter::variance);
  }

  private double[][] byHorizon(int count, ToDoubleBiFunction<Integer, Integer> value) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                IntStream.range(0, filter.lanes)
                    .mapToDouble(k -> value.applyAsDouble(k, 1 << i))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Returns the rule of each row of C. */
  List<Rule> rules() {
    int count = history.rows.size();
    double[][][] peers = new double[Math.min(PEERS, count)][][];
    plan.forEach(
        peers.length,
        p -> {
          int row = (2 * p + 1) * count / (2 * peers.length);
          peers[p] = run(track(row)).drifts.logLikelihoods();
        });
    double[][] priors =
        pooled(peers, filter.models.stream().mapToDouble(Drift::logPrior).toArray());
    Deviations deviations = new Deviations(history, origins.shared());
    plan.forEach(count, row -> deviations.set(row, history.readings(row), recurring.of(row), 0));
    List<double[][]> shared =
        deviations.forecasts(plan).stream()
            .map(f -> f.at(origins.horizons(), history.layers))
            .toList();
    Found[] found = new Found[count];
    plan.forEach(
        count,
        row ->
            found[row] =
                weigh(row, priors, shared.stream().map(f -> f[row]).toArray(double[][]::new)));
    double[][][] likelihoods =
        Arrays.stream(found).map(f -> f.blends.logLikelihoods()).toArray(double[][][]::new);
    double[][] sharePriors = pooled(likelihoods, new double[] {1, 0, -0.5, -0.5, 0});
    return IntStream.range(0, count)
        .mapToObj(row -> rule(forms[row], found[row], sharePriors, likelihoods[row]))
        .toList();
  }

  private double[][] pooled(double[][][] peers, double[] prior) {
    return IntStream.range(0, horizons)
        .mapToObj(i -> Evidence.pooled(Arrays.stream(peers).map(peer -> peer[i]).toList(), prior))
        .toArray(double[][]::new);
  }

  private Track track(int row) {
    return new Track(history.readings(row), recurring.of(row), phases, forms[row], null);
  }

  private SeriesBacktest run(Track track) {
    return new SeriesBacktest(track, origins, filter, rises, decays);
  }

  private Found weigh(int row, double[][] priors, double[][] shared) {
    Track track = track(row);
    SeriesBacktest backtest = run(track);
    double[][] likelihoods = backtest.drifts.logLikelihoods();
    double[][] weights = new double[horizons][];
    Arrays.setAll(weights, i -> rounded(Evidence.weights(priors[i], likelihoods[i])));
    Evidence blends = unflattered(backtest.blends(weights, shared));
    SeasonalVariance spread = new SeasonalVariance(phases, track.cycles);
    double[] meanSquares = backtest.meanSquares(weights, spread);
    SeasonalVariance.Tilt tilt = spread.tilt();
    return new Found(
        weights,
        blends,
        meanSquares,
        IntStream.range(0, horizons).mapToDouble(backtest.drifts::samples).toArray(),
        spread.factors(tilt),
        tilt,
        track.optimism(),
        track.typical);
  }

  /**
   * Returns the errors with each weight of the shared forecast. The layers were fitted to the rows
   * that they are scored on, which flatters them the more the further ahead they look.
   */
  private Evidence unflattered(Evidence blends) {
    int parameters = 2 + Layer.only(StateLayer.class, history.layers).parameters().dimension() / 2;
    for (int i = 0; i < horizons; i++) {
      for (int k = 0; k < SeriesBacktest.SHARES.length; k++) {
        blends.squares[i][k] *=
            1 + SeriesBacktest.SHARES[k] * parameters * origins.horizons()[i] / history.whole;
      }
    }
    return blends;
  }

  /** Rounds the running sum of some weights, so that only a few models need be kept. */
  private static double[] rounded(double[] weights) {
    double[] rounded = new double[weights.length];
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      rounded[k] =
          (double) (Math.round((sum + weights[k]) * DRAWS) - Math.round(sum * DRAWS)) / DRAWS;
      sum += weights[k];
    }
    return rounded;
  }

  /**
   * Returns the variance at each horizon. It grows from the one before as the models say, and is
   * then drawn towards the backtest's errors as far as those can be relied on.
   */
  private double[] variances(Found found, double[] shares, double[] kept) {
    double[] variances = new double[Rule.VARIANCES];
    // The mean square of a Gaussian change whose mean size is 1.
    double variance = Math.PI / 2;
    for (int i = 0; i < variances.length; i++) {
      int j = Math.min(i, horizons - 1);
      double growth = i == 0 ? 1 : 0;
      for (int k = 0; k < filter.lanes && i > 0; k++) {
        growth += found.weights[j][k] * shapes[i][k] / shapes[i - 1][k];
      }
      // The shared forecast has no slope, so its variance at most doubles with the horizon.
      variance *= growth - shares[j] * Math.max(0, growth - 2);
      if (i == j && found.samples[i] > 0) {
        double prior = i == 0 ? 2 / (1 + found.samples[0]) : SHAPE;
        variance +=
            (kept[i] * found.meanSquares[i] - variance)
                * found.samples[i]
                / (prior + found.samples[i]);
      }
      // The variance is an estimate, from the same errors by which the models were chosen.
      variances[i] =
          (variance + found.optimism)
              * (1
                  + 4 / (2 + found.samples[0])
                  + 0.5 * Math.min(1, 2.0 * (1 << i) / history.steps()));
    }
    return variances;
  }

  private Rule rule(Seasonality form, Found found, double[][] priors, double[][] likelihoods) {
    double[] shares = new double[horizons];
    double[] kept = new double[horizons];
    for (int i = 0; i < horizons; i++) {
      double[] weights = Evidence.weights(priors[i], likelihoods[i]);
      shares[i] = Matrices.dot(weights, SeriesBacktest.SHARES);
      double[] squares = found.blends.squares[i];
      kept[i] =
          squares[0] > 0 ? Math.min(1, 1e-12 + Matrices.dot(weights, squares) / squares[0]) : 1;
    }
    double[] variances = variances(found, shares, kept);
    int[] models =
        IntStream.range(0, filter.lanes)
            .filter(k -> Arrays.stream(found.weights).anyMatch(w -> w[k] > 0))
            .toArray();
    double[][] weights =
        Arrays.stream(found.weights)
            .map(w -> Arrays.stream(models).mapToDouble(k -> w[k]).toArray())
            .toArray(double[][]::new);
    return new Rule(
        form, models, weights, shares, variances, kept, found.spread, found.tilt, found.typical);
  }
}
