package fastlssm.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScoreTest {
  @Test
  void scoresTheReadingsAndSkipsTheGaps() {
    Panel truth = Panel.of(new double[][] {{1, Double.NaN}, {-3, 0}, {Double.NaN, 2}});
    Score score = Score.of(truth, (n, m) -> 0, (n, m) -> 1);
    assertEquals(new Score(4, 3.5, 1.5, 0.5), score);
    assertEquals(Math.sqrt(3.5), score.rmse());
  }

  @Test
  void aHoldoutScoresExactlyItsHiddenReadings() {
    Panel whole = Artificial.simulate(400, 1);
    Holdout holdout = Holdout.of(whole, 2);
    Panel training = holdout.training();
    StateSpaceModel model = StateSpaceModel.withLatentDimension(3).withIterations(3);
    Fit fit = model.fit(training);
    Panel hidden =
        Panel.of(
            400,
            whole.names(),
            (n, m) -> Double.isNaN(training.value(n, m)) ? whole.value(n, m) : Double.NaN);
    Panel outages =
        Panel.of(400, whole.names(), (n, m) -> n % 40 >= 36 ? whole.value(n, m) : Double.NaN);
    Holdout.Scores scores = holdout.score(fit.estimates());
    assertEquals(Score.of(hidden, fit.model(), fit.estimates()), scores.all());
    assertEquals(Score.of(outages, fit.model(), fit.estimates()), scores.outages());
    assertEquals(
        training.missing() - whole.missing(),
        scores.scattered().count() + scores.outages().count());
    assertThrows(IllegalArgumentException.class, () -> holdout.score(model.fit(whole).estimates()));
  }

  @Test
  void coverageUsesTheModelsOwnIntervals() {
    Panel skewed =
        Panel.of(300, List.of("a"), (n, m) -> n == 9 ? Double.NaN : Math.exp(Math.sin(n * n)));
    Fit fit = StateSpaceModel.withLatentDimension(1).withTransform(Transformation.LOG).fit(skewed);
    double tooLow = 0.99 * fit.estimates().lower(9, 0, 0.95);
    Panel truth = skewed.withCells((n, m) -> n == 9 ? tooLow : Double.NaN);
    assertEquals(1, Score.of(truth, fit::mean, fit::standardDeviation).coverage());
    assertEquals(0, Score.of(truth, fit.model(), fit.estimates()).coverage());
  }

  @Test
  void anglesAreScoredTheShortWayRoundInDegreesAndRadians() {
    for (double turn : new double[] {360, 2 * Math.PI}) {
      Panel north = Panel.of(300, List.of("a"), (n, m) -> turn * ((1 + Math.sin(n * n) / 50) % 1));
      Fit fit = StateSpaceModel.withLatentDimension(1).withAngles("a").fit(north);
      Score score = Score.of(north, fit.model(), fit.estimates());
      assertTrue(score.rmse() < turn / 50 && score.coverage() > 0.9, score.toString());
    }
  }

  @Test
  void interpolationIsExactBetweenReadingsOnALine() {
    // The line is flat at both ends, where interpolation holds the nearest reading.
    Panel line = Panel.of(1000, List.of("a"), (n, m) -> n < 30 ? 0 : Math.min(n, 950));
    Score outages = Holdout.of(line, 1).scoreInterpolation().outages();
    assertTrue(outages.count() == 100 && outages.rmse() < 1e-9, outages.toString());
  }
}
