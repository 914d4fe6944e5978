package fastlssm.validation.forecast;

import static fastlssm.validation.forecast.Continued.DEFAULT;
import static fastlssm.validation.forecast.Continued.assertBelow;
import static fastlssm.validation.forecast.Continued.random;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model goes on forecasting after its fit: from newer readings, and from a file. */
class NewerDataForecastTest {
  /** Returns a wandering level and a season whose phase wanders too. */
  private static Continued wandering(Random random, int period, int past, int jumpAt, double jump) {
    Panel walks = Continued.walks(random, past, 2 * period, 4, 0).truth();
    return Continued.of(
            past,
            2 * period,
            2,
            (n, m) -> {
              double shift = 0.15 * (walks.value(n, 2 + m) - 100) / Math.sqrt(period);
              return 0.3 * walks.value(n, m)
                  + (n < jumpAt ? 100 : 100 + jump)
                  + 10 * Math.sin(2 * Math.PI * n / period + shift)
                  + 0.5 * random.nextGaussian();
            })
        .dated(period);
  }

  /** The newer panel overlaps the fitted one, follows it, or comes after a pause. */
  @ParameterizedTest
  @CsvSource({
    "1, 24, 720, 0, 960",
    "2, 24, 720, 720, 768",
    "3, 24, 720, 900, 930",
    "4, 7, 210, 210, 224",
    "5, 7, 210, 250, 255",
    "6, 12, 180, 170, 200",
    "7, 24, 720, 720, 732"
  })
  void aNewLevelIsPickedUp(long seed, int period, int fitted, int from, int to) {
    Continued data = wandering(random(seed), period, to, fitted, 30);
    FittedModel model = DEFAULT.fit(data.between(0, fitted)).model();
    Forecast forecast = model.apply(data.between(from, to)).forecast(data.horizon());
    assertEquals(data.truth().timeline().label(to), forecast.timeline().label(0));
    // The old level would make an error of 30, and a flat forecast one of 7.
    assertBelow(5, data.rmse(forecast::mean));
  }

  /** Nothing in the fitted steps suggests that the level or the season can move. */
  @ParameterizedTest
  @CsvSource({
    "1, 24, 0, 200, 20, 0",
    "2, 24, 480, 10, -20, 0",
    "3, 7, 100, 30, 8, 0",
    "4, 12, 240, 6, 15, 0",
    "5, 24, 0, 240, 0, 2",
    "6, 7, 140, 56, 20, 2"
  })
  void aSteadyModelFollowsABreak(
      long seed, int period, int from, int later, double jump, double turn) {
    Random random = random(seed);
    int fitted = 20 * period;
    Continued data =
        Continued.of(
                fitted + later,
                2 * period,
                2,
                (n, m) ->
                    (n < fitted ? 100 : 100 + jump)
                        + 10 * Math.sin(2 * Math.PI * n / period + (n < fitted ? 0 : turn))
                        + random.nextGaussian())
            .dated(period);
    FittedModel model = DEFAULT.fit(data.between(0, fitted)).model();
    Forecast forecast = model.apply(data.between(from, fitted + later)).forecast(2 * period);
    assertBelow(2, data.rmse(forecast::mean));
  }

  /** The season turns by a quarter of its length, which takes it 10 from the old one in RMSE. */
  @ParameterizedTest
  @CsvSource({"1, 24, 40, 0, 20", "2, 24, 40, 40, 8", "3, 7, 50, 50, 10", "4, 12, 30, 35, 8"})
  void aNewSeasonIsPickedUp(long seed, int period, int fitted, int from, int later) {
    Random random = random(seed);
    int past = (Math.max(from, fitted) + later) * period;
    Continued data =
        Continued.of(
                past,
                period,
                2,
                (n, m) -> {
                  double cycles = (double) n / period;
                  double turn = cycles < fitted ? 0.4 * Math.sin(cycles / 3) : Math.PI / 2;
                  return 100 + 10 * Math.sin(2 * Math.PI * cycles + turn) + random.nextGaussian();
                })
            .dated(period);
    FittedModel model = DEFAULT.fit(data.between(0, fitted * period)).model();
    assertBelow(
        2.5, data.rmse(model.apply(data.between(from * period, past)).forecast(period)::mean));
  }

  @ParameterizedTest
  @CsvSource({"1, 24, 1", "2, 24, 5", "3, 7, 3", "4, 12, 2"})
  void aFewNewStepsForecastAsTheWholeHistoryDoes(long seed, int period, int steps) {
    int fitted = 30 * period;
    Continued data = wandering(random(seed), period, fitted + steps, 0, 0);
    FittedModel model = DEFAULT.fit(data.between(0, fitted)).model();
    Forecast whole = model.apply(data.past()).forecast(data.horizon());
    Forecast few = model.apply(data.between(fitted, fitted + steps)).forecast(data.horizon());
    assertBelow(
        0.5,
        data.mean(
            (h, m) -> Math.abs(few.mean(h, m) - whole.mean(h, m)) / whole.standardDeviation(h, m)));
    assertEquals(
        1, data.mean((h, m) -> few.standardDeviation(h, m) / whole.standardDeviation(h, m)), 0.1);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 24, 500, 0",
    "2, 12, 100, 0.01",
    "3, 7, 150, 0.02",
    "4, 10, 200, 0",
    "5, 4, 9, 0"
  })
  void aSavedModelForecastsExactlyAsTheFitDid(long seed, int period, int past, double growth)
      throws IOException {
    Panel all = wandering(random(seed), period, past, 0, 0).truth();
    Continued data =
        new Continued(
            all.withCells(
                (n, m) -> m == 1 && n > past - 4 ? Double.NaN : all.value(n, m) * (1 + growth * n)),
            past);
    Fit fit = DEFAULT.fit(data.past());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    fit.model().write(file);
    FittedModel saved = FittedModel.read(new ByteArrayInputStream(file.toByteArray()));
    assertIdentical(fit.forecast(300), saved.forecast(300));
    assertIdentical(fit.forecast(300), saved.apply(data.past()).forecast(300));
    Panel newer = data.between(past, all.steps());
    assertIdentical(fit.model().apply(newer).forecast(30), saved.apply(newer).forecast(30));
  }

  private static void assertIdentical(Forecast expected, Forecast actual) {
    assertEquals(expected.timeline(), actual.timeline());
    for (int h = 0; h < expected.steps(); h++) {
      for (int m = 0; m < expected.names().size(); m++) {
        assertEquals(expected.mean(h, m), actual.mean(h, m));
        assertEquals(expected.signalDeviation(h, m), actual.signalDeviation(h, m));
        assertEquals(expected.upper(h, m, 0.95), actual.upper(h, m, 0.95));
      }
    }
  }
}
