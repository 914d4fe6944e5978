package fastlssm.hierarchy;

import fastlssm.Panel;
import fastlssm.internal.hierarchy.Design;
import fastlssm.internal.hierarchy.Horizon;
import fastlssm.internal.hierarchy.RunningScale;
import fastlssm.internal.hierarchy.SeriesScale;
import fastlssm.internal.hierarchy.TreeFilter;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.Widening;
import fastlssm.internal.outliers.Gate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the series as their steps arrive, under fixed parameters. Covariates are in the order of
 * {@link HierarchicalParameters#covariates}. Not thread-safe.
 */
public final class HierarchicalForecaster {
  private static final int MOST_WAITING = 256;
  private static final int FARTHEST = 100_000;

  private final Design design;
  private final TreeParameters values;
  private final List<String> names;
  private final RunningScale[] scales;
  private final TreeFilter filter;
  private final int d;
  private final double[] pathMean;
  private final double[] pathCovariance;
  private final boolean screening;
  private final Widening widening;
  private final List<List<Long>> outliers;
  private List<Gate> gates;
  private long filtered;

  /**
   * Steps with no response that the filter has not taken. The factorial filter drops the covariance
   * between a series and its parent at each step, and a forecast from the last response keeps it.
   */
  private int waiting;

  private @Nullable Horizon horizon;
  private int horizonSteps;

  HierarchicalForecaster(
      HierarchicalParameters parameters,
      List<String> names,
      TreeFilter filter,
      boolean screening,
      Widening widening) {
    this.widening = widening;
    design = parameters.design;
    values = parameters.values;
    this.names = names;
    this.filter = filter;
    scales =
        names.stream().map(name -> new RunningScale(design, name)).toArray(RunningScale[]::new);
    this.screening = screening;
    gates = names.stream().map(name -> Gate.initial(design.settled(name))).toList();
    outliers = names.stream().<List<Long>>map(name -> new ArrayList<>()).toList();
    d = design.width();
    pathMean = new double[values.levels().size() * d];
    pathCovariance = new double[pathMean.length * pathMean.length];
  }

  /**
   * Takes the next step. If it is refused, nothing changes.
   *
   * @param responses y, one for each series in its own units, with NaN for a gap
   * @param covariates {@code covariates[series][covariate]}; unused where there is no response
   */
  public void observe(double[] responses, double[][] covariates) {
    if (responses.length != scales.length || covariates.length != scales.length) {
      throw new IllegalArgumentException(
          "there are %s responses and %s rows of covariates for %s series"
              .formatted(responses.length, covariates.length, scales.length));
    }
    require(responses, covariates);
    double[] errors = new double[responses.length];
    for (int i = 0; (screening || widening.enabled()) && i < errors.length; i++) {
      errors[i] =
          Double.isNaN(responses[i])
              ? Double.NaN
              : error(responses[i], forecast(i, waiting + 1, covariates[i]));
    }
    take(responses, covariates, errors);
  }

  private void require(double[] responses, double[][] covariates) {
    for (int i = 0; i < scales.length; i++) {
      if (!Double.isNaN(responses[i])) {
        design.require(names.get(i), filtered + waiting, responses[i], covariates[i]);
      }
    }
  }

  private static double error(double response, ResponseForecast forecast) {
    return (response - forecast.mean()) / Math.sqrt(forecast.variance());
  }

  /**
   * Takes a step that has been checked, given its forecast errors in the model's own standard
   * deviations.
   */
  private void take(double[] responses, double[][] covariates, double[] errors) {
    double[] y = responses.clone();
    if (screening) {
      gates = Gate.after(gates, responses, errors);
      for (int i = 0; i < y.length; i++) {
        if (gates.get(i).leftOut()) {
          y[i] = Double.NaN;
          errors[i] = Double.NaN;
          outliers.get(i).add(filtered + waiting);
        }
      }
    }
    widening.add(errors);
    if (Arrays.stream(y).allMatch(Double::isNaN) && waiting < MOST_WAITING) {
      waiting++;
      return;
    }
    double[] x = new double[y.length * d];
    for (int i = 0; i < y.length; i++) {
      if (!Double.isNaN(y[i])) {
        scales[i].add(y[i], covariates[i]);
        SeriesScale scale = scales[i].current();
        y[i] = scale.standard(0, y[i]) - design.place(scale, covariates[i], x, i * d);
      }
    }
    double[] none = new double[y.length];
    Arrays.fill(none, Double.NaN);
    horizon = filtered == 0 ? null : horizon;
    for (; waiting >= 0; waiting--, filtered++) {
      filter.observe(waiting > 0 ? none : y, x);
    }
    waiting = 0;
  }

  /**
   * Forecasts one series for given covariates.
   *
   * @param series its place in the data, from 0
   * @param stepsAhead 1 for the next step, and at most 100,000
   * @param covariates x at that step, in their own units and without the intercept
   * @throws ArithmeticException if unstable dynamics overflow on the way
   */
  public ResponseForecast predict(int series, int stepsAhead, double... covariates) {
    ResponseForecast forecast = checked(series, stepsAhead, covariates);
    return new ResponseForecast(forecast.mean(), forecast.variance() * widening.factor());
  }

  /** Forecasts as if the parameters were known. */
  private ResponseForecast checked(int series, int stepsAhead, double[] covariates) {
    if (stepsAhead < 1 || stepsAhead > FARTHEST) {
      throw new IllegalArgumentException(
          "a forecast is 1 to " + FARTHEST + " steps ahead, not " + stepsAhead);
    }
    int steps = waiting + stepsAhead;
    design.require(names.get(series), filtered + steps - 1, 0, covariates);
    ResponseForecast forecast = forecast(series, steps, covariates);
    if (!Double.isFinite(forecast.mean() + forecast.variance() * widening.factor())) {
      throw new ArithmeticException(
          "the forecast of series '%s' overflows %s steps ahead: the dynamics are unstable"
              .formatted(names.get(series), steps));
    }
    return forecast;
  }

  /** Forecasts so many steps beyond the last that the filter took. */
  private ResponseForecast forecast(int series, int steps, double[] covariates) {
    if (horizon == null || horizonSteps != steps) {
      horizon = new Horizon(values, d, steps, filtered == 0);
      horizonSteps = steps;
    }
    if (filtered > 0) {
      filter.path(series, pathMean, pathCovariance);
    }

    double[] x = new double[d];
    double usual = design.place(scales[series].current(), covariates, x, 0);
    double[] moments = horizon.response(x, pathMean, pathCovariance);
    return scales[series].restore(usual + moments[0], moments[1]);
  }

  /**
   * Returns the steps so far, from 0 and rising, at which a series' response was left out as an
   * outlier.
   *
   * @param series its place in the data, from 0
   */
  public long[] outliers(int series) {
    return outliers.get(series).stream().mapToLong(Long::longValue).toArray();
  }

  /**
   * Takes all steps of some data, and forecasts each before it is seen. Steps at the end that have
   * covariates and no responses are thus forecast further and further ahead.
   *
   * @param data with the forecaster's series, in its order
   */
  public HierarchicalForecasts follow(HierarchicalData data) {
    Panel panel = data.responses();
    if (!panel.names().equals(names)) {
      throw new IllegalArgumentException(
          "the data must have the forecaster's series, in the same order");
    }
    List<Panel> columns = design.columns(data.contents);
    double[][] means = new double[panel.steps()][scales.length];
    double[][] deviations = new double[panel.steps()][scales.length];
    double[] y = new double[scales.length];
    double[] errors = new double[scales.length];
    double[][] x = new double[scales.length][columns.size()];
    for (int t = 0; t < panel.steps(); t++) {
      for (int i = 0; i < y.length; i++) {
        y[i] = panel.value(t, i);
        boolean known = true;
        for (int j = 0; j < columns.size(); j++) {
          x[i][j] = columns.get(j).value(t, i);
          known &= !Double.isNaN(x[i][j]);
        }
        ResponseForecast forecast =
            known ? checked(i, 1, x[i]) : new ResponseForecast(Double.NaN, Double.NaN);
        errors[i] = error(y[i], forecast);
        means[t][i] = forecast.mean();
        deviations[t][i] = Math.sqrt(forecast.variance() * widening.factor());
      }
      require(y, x);
      take(y, x, errors);
    }
    return new HierarchicalForecasts(
        Panel.of(means).withNames(names).withTimeline(panel.timeline()),
        Panel.of(deviations).withNames(names).withTimeline(panel.timeline()));
  }
}
