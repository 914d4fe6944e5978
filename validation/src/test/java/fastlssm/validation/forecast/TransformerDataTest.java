package fastlssm.validation.forecast;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.Backtest;
import fastlssm.data.TableReader;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/**
 * Default forecasts of ETTh1 by the published protocol. It prints the table of docs/forecasts.md.
 * The property {@code fastlssm.origins} is the number of origins.
 */
class TransformerDataTest {
  private static final int TRAINING = 8640;

  @Test
  void forecastsAsWellAsPublishedModels() throws IOException {
    Panel panel = TableReader.withDefaults().read(Tables.real("panels/etth1.csv")).panel();
    Panel training = Backtest.of(panel, 1).withTrainingSteps(TRAINING).training();
    FittedModel model = StateSpaceModel.withDefaults().fit(training).model();
    assertAll(() -> check(panel, model, 96, 0.39), () -> check(panel, model, 336, 0.44));
  }

  private static void check(Panel panel, FittedModel model, int horizon, double limit) {
    Backtest.Scores scores =
        Backtest.of(panel, horizon)
            .withTrainingSteps(TRAINING)
            .withOrigins(11_520, 14_400 - horizon)
            .withOriginCount(Integer.getInteger("fastlssm.origins", 60))
            .score(model)
            .standardisedOver(0, horizon);
    double mse = Math.pow(scores.model().rmse(), 2);
    System.out.printf(
        Locale.ROOT,
        "| %d | %.3f | %.1f%% | %.3f | %.3f |%n",
        horizon,
        mse,
        100 * scores.model().coverage(),
        Math.pow(scores.lastValue().rmse(), 2),
        Math.pow(scores.lastSeason().rmse(), 2));
    assertTrue(mse <= limit, "MSE " + mse);
    assertEquals(0.95, scores.model().coverage(), 0.03, "coverage");
  }
}
