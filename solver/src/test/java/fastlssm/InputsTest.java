package fastlssm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Known inputs, on simulated series whose true effects are known. */
class InputsTest {
  private static final LocalDateTime START = LocalDateTime.of(2021, 1, 1, 0, 0);
  private static final Timeline HOURS = new Timeline.Clock(START, Duration.ofHours(1));
  private static final Timeline DAYS = new Timeline.Clock(START, Duration.ofDays(1));
  private static final StateSpaceModel MODEL = StateSpaceModel.withDefaults().withThreads(1);
  private static final int STEPS = 1000;
  private static final int AHEAD = 48;

  private final Random random = new Random(12);

  private static double[] series(IntToDoubleFunction value) {
    return IntStream.range(0, STEPS + AHEAD).mapToDouble(value).toArray();
  }

  private double[] process(double persistence, double shock) {
    double[] state = {0};
    return series(n -> state[0] = persistence * state[0] + shock * random.nextGaussian());
  }

  /** Returns a temperature with a cycle, a trend and weather. */
  private double[] temperature(double period) {
    double[] weather = process(0.9, 1.5);
    return series(n -> 15 + 6 * Math.sin(2 * Math.PI * n / period) + 0.004 * n + weather[n]);
  }

  private static Panel panel(Timeline timeline, int steps, String names, double[]... columns) {
    return Panel.of(steps, List.of(names.split(",")), (n, m) -> columns[m][n])
        .withTimeline(timeline);
  }

  private static double rmse(Forecast forecast, double[] truth) {
    return Math.sqrt(
        IntStream.range(0, AHEAD)
            .mapToDouble(h -> Math.pow(forecast.mean(h, 0) - truth[STEPS + h], 2))
            .average()
            .orElseThrow());
  }

  private static void assertRefused(String words, Executable work) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, work).getMessage());
    assertTrue(message.contains(words), message);
  }

  @Test
  void slopesAreRightBesideASharedCycleATrendAndErrorsWithMemory() {
    for (Timeline timeline : List.of(HOURS, DAYS)) {
      for (double persistence : new double[] {0, 0.95, 1}) {
        double period = timeline.equals(HOURS) ? 24 : 365.2425;
        double[] x = temperature(period);
        double[] error = process(persistence, 1);
        double[] y =
            series(
                n -> {
                  double phase = Math.sin(2 * Math.PI * n / period);
                  double cycle = period == 24 ? Math.signum(phase + 0.1) : phase;
                  double reading = 2 * x[n] + 20 * cycle + 0.05 * n + error[n];
                  return random.nextDouble() < 0.1 ? Double.NaN : reading;
                });
        InputEffect effect =
            MODEL
                .withStates(false)
                .withInputs("x")
                .fit(panel(timeline, STEPS, "y,x", y, x))
                .model()
                .effects()
                .get(0);
        assertEquals(2, effect.slope(), 3 * effect.standardError(), effect.toString());
        // Under a random walk, no estimator that allows for a weekly table does better than this.
        double best = Math.sqrt(6.0 / 5 / (0.9 * STEPS)) / 1.5;
        assertTrue(effect.standardError() < 1.5 * best, effect.toString());
        assertTrue(effect.straight(), effect.toString());
      }
    }
  }

  @Test
  void aUShapedResponseIsForecastAndASavedModelAgrees() throws IOException {
    DoubleUnaryOperator demand = t -> 3 * Math.max(0, 14 - t) + 4 * Math.max(0, t - 20);
    double[] x = temperature(24);
    double[] error = process(0.7, 0.7);
    double[] y = series(n -> demand.applyAsDouble(x[n]) - 10 + error[n]);
    Panel past = panel(HOURS, STEPS, "x,y", x, y);
    Panel known = panel(HOURS, STEPS + AHEAD, "x", x);
    Fit fit = MODEL.withInputs("x").fit(past);
    Forecast forecast = fit.forecast(AHEAD, known);
    assertEquals(List.of("y"), forecast.names());
    assertFalse(fit.model().effects().get(0).straight());
    assertTrue(rmse(forecast, y) < 1.5, "RMSE " + rmse(forecast, y));

    ByteArrayOutputStream file = new ByteArrayOutputStream();
    fit.model().write(file);
    FittedModel saved = FittedModel.read(new ByteArrayInputStream(file.toByteArray()));
    assertEquals(fit.model().effects(), saved.effects());
    Forecast again = saved.forecast(AHEAD, Panel.of(AHEAD, List.of("x"), (h, m) -> x[STEPS + h]));
    Forecast applied = saved.apply(past).forecast(AHEAD, known);
    for (int h = 0; h < AHEAD; h++) {
      assertEquals(forecast.mean(h, 0), again.mean(h, 0));
      assertEquals(forecast.standardDeviation(h, 0), again.standardDeviation(h, 0));
      assertEquals(forecast.mean(h, 0), applied.mean(h, 0), 0.01);
    }
    assertEquals(saved.effects(), StateSpaceModel.resuming(saved).fit(past).model().effects());

    assertRefused("'x' has no value at 2021-02-11 16:00:00", () -> fit.forecast(AHEAD));
    assertRefused("'x' has no value at 2021-02-13 16:00:00", () -> fit.forecast(AHEAD + 1, known));
    Panel holed = known.withCells((n, m) -> n == STEPS + 2 ? Double.NaN : x[n]);
    assertRefused("'x' has no value at 2021-02-11 18:00:00", () -> fit.forecast(AHEAD, holed));
    assertRefused("input 'x'", () -> saved.apply(panel(HOURS, STEPS, "y", y)));
  }

  @Test
  void aRareHolidayIsAnEffectAndAFaultOnOneIsStillAnOutlier() {
    double[] flag = series(n -> n % 365 == 358 || n % 101 == 7 ? 1 : 0);
    double[] error = process(0.5, 1);
    double[] y = series(n -> n == 108 ? -9999 : 100 - 60 * flag[n] + error[n]);
    Fit fit = MODEL.withInputs("holiday").fit(panel(DAYS, STEPS, "y,holiday", y, flag));
    assertEquals(List.of(108), fit.estimates().outliers().stream().map(Outlier::step).toList());
    assertEquals(-60, fit.model().effects().get(0).slope(), 1);
    assertTrue(rmse(fit.forecast(AHEAD, panel(DAYS, STEPS + AHEAD, "holiday", flag)), y) < 1.6);
  }

  @Test
  void gapsInAnInputStayAndWidenTheFills() {
    double[] x = temperature(24);
    double[] y = series(n -> 2 * x[n] + 0.3 * random.nextGaussian());
    double[] readings = series(n -> n / 10 == 30 || n / 10 == 60 ? Double.NaN : y[n]);
    double[] holed = series(n -> n / 10 == 60 || n % 50 == 20 ? Double.NaN : x[n]);
    Fit fit = MODEL.withInputs("x").fit(panel(HOURS, STEPS, "y,x", readings, holed));
    assertEquals(2, fit.model().effects().get(0).slope(), 0.02);
    assertEquals(y[305], fit.mean(305, 0), 1);
    assertEquals(y[605], fit.mean(605, 0), 3 * fit.standardDeviation(605, 0));
    assertTrue(fit.standardDeviation(605, 0) > 3 * fit.standardDeviation(305, 0));
    assertEquals(Double.NaN, fit.estimates().filled(605, 1));
    assertEquals(x[305], fit.estimates().filled(305, 1));
    assertTrue(fit.warnings().get(0).contains("'x' is missing at 30 of 1000 steps"));
  }

  @Test
  void constantAndCollinearInputsGetAWarningAndNoEffect() {
    double[] x = temperature(24);
    double[] y = series(n -> 2 * x[n] + random.nextGaussian());
    Fit fit =
        MODEL
            .withInputs("c", "f", "one")
            .fit(
                panel(
                    HOURS, STEPS, "y,c,f,one", y, x, series(n -> 32 + 1.8 * x[n]), series(n -> 1)));
    assertEquals(List.of("c"), fit.model().effects().stream().map(InputEffect::input).toList());
    assertEquals(2, fit.model().effects().get(0).slope(), 0.05);
    assertTrue(fit.warnings().toString().contains("'f' has no effect on 'y'"));
    assertTrue(fit.warnings().toString().contains("'one' is constant"));
    assertRefused("input 'z'", () -> MODEL.withInputs("z").fit(panel(HOURS, STEPS, "y", y)));
    assertRefused("no series", () -> MODEL.withInputs("y").fit(panel(HOURS, STEPS, "y", y)));
  }
}
