package fastlssm.data;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.data.internal.score.Angles;
import fastlssm.data.internal.score.Baselines;
import fastlssm.data.internal.score.Origins;
import fastlssm.data.internal.score.Panels;
import fastlssm.internal.holdout.Errors;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores forecasts from rolling origins, beside those of the last value and the last season. An
 * origin is the first step of a forecast: the model sees the rows before it, and is not fitted
 * again. Immutable.
 *
 * <pre>{@code
 * Backtest backtest = Backtest.of(panel, 96);
 * Backtest.Result result = backtest.score(model.fit(backtest.training()).model());
 * }</pre>
 */
public final class Backtest {
  /**
   * The scores of three forecasts of the same readings. The two baselines have no intervals, so
   * their coverage is 0.
   *
   * @param model the model's
   * @param lastValue that of each series' last reading before the origin
   * @param lastSeason that of its last reading at the same point of the season, or of its last
   *     value where there is none
   */
  public record Scores(Score model, Score lastValue, Score lastSeason) {}

  /**
   * What a backtest found.
   *
   * @param origins the first step of each forecast, in order
   * @param season the steps in a season; 1 if there is none, and the two baselines are then one
   * @param byStep the scores of each of the H steps ahead, in the readings' unit
   * @param standardisedByStep the same with each error divided by the standard deviation of its
   *     series in the training rows. A series that is constant there is left out.
   */
  public record Result(
      List<Integer> origins, int season, List<Scores> byStep, List<Scores> standardisedByStep) {
    /** Copies the lists. */
    public Result {
      origins = List.copyOf(origins);
      byStep = List.copyOf(byStep);
      standardisedByStep = List.copyOf(standardisedByStep);
    }

    /**
     * Returns the scores of some steps ahead together, in the readings' unit.
     *
     * @param from the first, counted from 0
     * @param to the one after the last, at most H
     */
    public Scores over(int from, int to) {
      return pooled(byStep.subList(from, to));
    }

    /**
     * Returns the standardised scores of some steps ahead together.
     *
     * @param from the first, counted from 0
     * @param to the one after the last, at most H
     */
    public Scores standardisedOver(int from, int to) {
      return pooled(standardisedByStep.subList(from, to));
    }

    private static Scores pooled(List<Scores> steps) {
      return new Scores(
          Score.pooled(steps.stream().map(Scores::model).toList()),
          Score.pooled(steps.stream().map(Scores::lastValue).toList()),
          Score.pooled(steps.stream().map(Scores::lastSeason).toList()));
    }
  }

  private final Panel whole;

  /** The readings that count: all, or those that are not outliers. */
  private final Panel truth;

  private final int horizon;
  private final Origins origins;

  /** The steps in a season, or 0 to take them from the calendar or the model. */
  private final int season;

  private Backtest(Panel whole, Panel truth, int horizon, Origins origins, int season) {
    this.whole = whole;
    this.truth = truth;
    this.horizon = horizon;
    this.origins = origins;
    this.season = season;
  }

  /**
   * Returns a backtest that trains on the first 70% of the rows, or on fewer if a forecast needs
   * the room. It samples 200 origins from the later rows, or as few as 20 on a large panel.
   *
   * @param whole all the readings, N steps × M series
   * @param horizon H, the steps in each forecast, from 1 to N − 2
   */
  public static Backtest of(Panel whole, int horizon) {
    return new Backtest(whole, whole, horizon, Origins.of(whole, horizon), 0);
  }

  /**
   * Returns this with other training rows. Unless they are set, the origins start after them.
   *
   * @param steps how many rows from the start, at most N − H
   */
  public Backtest withTrainingSteps(int steps) {
    return with(origins.withTraining(steps));
  }

  /**
   * Returns this with its origins in a range, which must not start within the training rows.
   *
   * @param first the earliest step at which a forecast may start
   * @param last the latest, at most N − H
   */
  public Backtest withOrigins(int first, int last) {
    return with(origins.withRange(first, last));
  }

  /**
   * Returns this with a sample of origins, in place of a stride. They are spread over the range
   * unevenly, so that they do not all fall at one point of a season. Each costs one pass over the
   * rows before it.
   *
   * @param count how many, at least 1; a shorter range gives all of its steps
   */
  public Backtest withOriginCount(int count) {
    return with(origins.withCount(count));
  }

  /**
   * Returns this with evenly spaced origins, in place of a sample.
   *
   * @param steps the distance between two, at least 1
   */
  public Backtest withStride(int steps) {
    return with(origins.withStride(steps));
  }

  /**
   * Returns this with another season for the baseline. The default is the calendar's day, week or
   * year, whichever is the shortest to span several steps. Without a calendar it is the first of
   * the model's cycles.
   *
   * @param steps its length, at least 1
   */
  public Backtest withSeason(int steps) {
    if (steps < 1) {
      throw new IllegalArgumentException("a season needs at least 1 step, not " + steps);
    }
    return new Backtest(whole, truth, horizon, origins, steps);
  }

  /**
   * Returns this with some readings neither scored nor repeated by a baseline. The model still gets
   * them, and has to screen them itself.
   *
   * @param outliers those of the whole panel, such as {@code model.apply(whole).outliers()}
   */
  public Backtest without(List<Outlier> outliers) {
    return new Backtest(whole, Panels.without(truth, outliers), horizon, origins, season);
  }

  private Backtest with(Origins other) {
    return new Backtest(whole, truth, horizon, other, season);
  }

  /** Returns the rows to fit the model on. */
  public Panel training() {
    return Panels.head(whole, origins.training());
  }

  /**
   * Forecasts from each origin, and scores every reading of a series that has one in the training
   * rows. The error of an angle is taken the shorter way round. A forecast gets the true future
   * values of the model's inputs, and an origin that lacks any is skipped.
   *
   * @param model fitted to {@link #training}
   */
  public Result score(FittedModel model) {
    return score(model, Execution.of(Backend.AUTO, Runtime.getRuntime().availableProcessors()));
  }

  /**
   * Scores a model as {@link #score(FittedModel)} does.
   *
   * @param model fitted to {@link #training}
   * @param execution the back end and threads to use
   */
  public Result score(FittedModel model, Execution execution) {
    List<Integer> starts = withKnownInputs(origins.steps(), model.inputs());
    int period = season > 0 ? season : Baselines.season(whole.timeline(), model, starts.get(0));
    List<DoubleBinaryOperator> differences = Angles.differences(model, whole.names());
    double[] scales = Panels.deviations(truth, origins.training());
    List<Tally> raw = Stream.generate(Tally::new).limit(horizon).toList();
    List<Tally> standardised = Stream.generate(Tally::new).limit(horizon).toList();
    for (int origin : starts) {
      Forecast forecast =
          model.apply(Panels.head(whole, origin), execution).forecast(horizon, whole);
      for (int m = 0; m < whole.series(); m++) {
        int place = forecast.names().indexOf(whole.names().get(m));
        if (place < 0 || Double.isNaN(scales[m])) {
          continue;
        }
        double last = Baselines.repeated(truth, m, origin, 1, 1)[0];
        double[] seasonal = Baselines.repeated(truth, m, origin, period, horizon);
        DoubleBinaryOperator difference = differences.get(m);
        for (int h = 0; h < horizon; h++) {
          double y = truth.value(origin + h, m);
          if (!Double.isNaN(y)) {
            boolean covered =
                Angles.holds(forecast.lower(h, place, 0.95), forecast.upper(h, place, 0.95), y);
            double[] errors = {
              difference.applyAsDouble(forecast.mean(h, place), y),
              difference.applyAsDouble(last, y),
              difference.applyAsDouble(Double.isNaN(seasonal[h]) ? last : seasonal[h], y)
            };
            raw.get(h).add(errors, 1, covered);
            if (scales[m] > 0) {
              standardised.get(h).add(errors, scales[m], covered);
            }
          }
        }
      }
    }
    return new Result(
        starts,
        period,
        raw.stream().map(Tally::scores).toList(),
        standardised.stream().map(Tally::scores).toList());
  }

  /** Returns the origins that have their inputs. If none has, the first forecast says why. */
  private List<Integer> withKnownInputs(List<Integer> starts, List<String> inputs) {
    int[] columns = inputs.stream().mapToInt(whole.names()::indexOf).filter(m -> m >= 0).toArray();
    IntPredicate known = n -> IntStream.of(columns).noneMatch(m -> Double.isNaN(whole.value(n, m)));
    List<Integer> kept =
        starts.stream().filter(n -> IntStream.range(n, n + horizon).allMatch(known)).toList();
    return kept.isEmpty() ? starts : kept;
  }

  /** The errors at one step ahead, in the order of {@link Scores}. */
  private static final class Tally {
    private final Errors[] sums = {new Errors(), new Errors(), new Errors()};

    void add(double[] errors, double unit, boolean modelCovers) {
      for (int k = 0; k < sums.length; k++) {
        sums[k].add(errors[k] / unit, k == 0 && modelCovers);
      }
    }

    Scores scores() {
      return new Scores(Score.of(sums[0]), Score.of(sums[1]), Score.of(sums[2]));
    }
  }
}
