package fastlssm.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class BacktestTest {
  private static final StateSpaceModel MODEL =
      StateSpaceModel.withLatentDimension(1).plain().withIterations(3);
  private static final Panel LINE = Panel.of(100, List.of("a"), (n, m) -> n);

  private static Backtest.Result run(Backtest backtest) {
    return backtest.score(MODEL.fit(backtest.training()).model());
  }

  @Test
  void scoresTheForecastsFromTheRowsBeforeEachOrigin() {
    Panel.Cells cells = (n, m) -> Math.sin(n / 3.0 + m) + Math.sin(n * n) * (n > 70 ? 2 : 0.1);
    Backtest backtest =
        Backtest.of(Panel.of(100, List.of("a", "b"), cells), 5)
            .withTrainingSteps(60)
            .withOrigins(75, 95)
            .withStride(10);
    FittedModel model = MODEL.fit(backtest.training()).model();
    double squares = 0;
    int covered = 0;
    for (int origin : List.of(75, 85, 95)) {
      Forecast forecast = model.apply(Panel.of(origin, List.of("a", "b"), cells)).forecast(5);
      for (int i = 0; i < 10; i++) {
        double error = forecast.mean(i / 2, i % 2) - cells.at(origin + i / 2, i % 2);
        squares += error * error;
        covered += Math.abs(error) < 1.96 * forecast.standardDeviation(i / 2, i % 2) ? 1 : 0;
      }
    }
    Backtest.Result result = backtest.score(model);
    assertEquals(60, backtest.training().steps());
    assertEquals(List.of(75, 85, 95), result.origins());
    assertEquals(squares / 30, result.over(0, 5).model().meanSquaredError(), 1e-12);
    assertEquals(covered / 30.0, result.over(0, 5).model().coverage(), 1e-12);
    assertEquals(result, backtest.score(model));
  }

  @Test
  void theBaselinesOnALineErrByTheirLagAndAreStandardisedByTheTrainingRows() {
    Backtest.Result result = run(Backtest.of(LINE, 6).withSeason(4));
    for (int h = 0; h < 6; h++) {
      assertEquals(h + 1, result.byStep().get(h).lastValue().rmse(), 1e-12);
      assertEquals(h < 4 ? 4 : 8, result.byStep().get(h).lastSeason().rmse(), 1e-12);
    }
    double variance = (70 * 70 - 1) / 12.0;
    assertEquals(
        2.5 / variance, result.standardisedOver(0, 2).lastValue().meanSquaredError(), 1e-12);
  }

  @Test
  void gapsAndOutliersAreNeitherScoredNorRepeated() {
    Panel panel =
        Panel.of(
            100,
            List.of("line", "constant", "late"),
            (n, m) -> m == 1 ? 0.1 : (m == 2 && n < 75) || n == 79 ? Double.NaN : n);
    Backtest.Result result =
        run(
            Backtest.of(panel, 2)
                .withOrigins(80, 80)
                .withSeason(2)
                .without(List.of(new Outlier(78, 0, 78, 0, 1), new Outlier(81, 0, 81, 0, 1))));
    assertEquals(3, result.over(0, 2).model().count());
    assertEquals(1, result.standardisedOver(0, 2).model().count());
    assertEquals(3 / 2.0, result.byStep().get(0).lastValue().meanAbsoluteError());
    assertEquals(4 / 2.0, result.byStep().get(0).lastSeason().meanAbsoluteError());
  }

  @Test
  void aSampleOfOriginsMeetsManyPointsOfASeason() {
    Panel panel = Panel.of(600, List.of("a"), (n, m) -> Math.sin(n * n));
    List<Integer> origins =
        run(Backtest.of(panel, 1).withTrainingSteps(120).withOriginCount(20)).origins();
    for (int k = 0; k < 20; k++) {
      assertEquals(k, (origins.get(k) - 120) / 24);
    }
    assertTrue(origins.stream().map(n -> n % 24).distinct().count() > 15, origins.toString());
  }

  @Test
  void theSeasonComesFromTheCalendarOrTheModel() {
    LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0);
    Map.of(
            new Timeline.Clock(start, Duration.ofHours(1)),
            24,
            new Timeline.Clock(start, Duration.ofDays(1)),
            7,
            new Timeline.Clock(start, Duration.ofDays(7)),
            52,
            new Timeline.Months(YearMonth.of(2024, 1), 1, 3),
            4,
            Timeline.STEPS,
            1)
        .forEach(
            (timeline, steps) ->
                assertEquals(steps, run(Backtest.of(LINE.withTimeline(timeline), 30)).season()));
    Backtest waves = Backtest.of(LINE.withCells((n, m) -> n % 9 + Math.sin(n * n) / 9), 30);
    FittedModel model =
        StateSpaceModel.withLatentDimension(1).withPeriods(9).fit(waves.training()).model();
    assertEquals(9, waves.score(model).season());
  }

  @Test
  void refusesOriginsThatLeakOrOverrun() {
    Backtest backtest = Backtest.of(LINE, 10);
    Map.<String, Executable>of(
            "within the 70 training rows", () -> run(backtest.withOrigins(69, 80)),
            "within steps 1 to 90", () -> backtest.withOrigins(80, 91),
            "from 1 to 90", () -> backtest.withTrainingSteps(91),
            "the stride", () -> backtest.withStride(0),
            "the horizon", () -> Backtest.of(LINE, 0),
            "too few of the 100 rows", () -> Backtest.of(LINE, 99))
        .forEach(
            (words, call) -> {
              String message = assertThrows(IllegalArgumentException.class, call).getMessage();
              assertTrue(message.contains(words), message);
            });
  }
}
