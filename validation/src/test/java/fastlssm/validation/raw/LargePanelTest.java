package fastlssm.validation.raw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.StopReason;
import fastlssm.data.Holdout;
import fastlssm.data.Weather;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A panel that is much larger than its sample takes few passes, and is filled as well for it. */
class LargePanelTest {
  @Test
  void theFitStopsOnceTheFillsHaveSettled() {
    Holdout holdout = Holdout.of(Weather.simulate(30_000, 3), 3, List.of());
    StateSpaceModel model =
        StateSpaceModel.withLatentDimension(4).withResidualModel(ResidualModel.SEPARATE);
    Fit quick = model.fit(holdout.training());
    Fit thorough = model.withTolerance(model.tolerance()).fit(holdout.training());
    assertEquals(StopReason.CONVERGED, quick.stopReason());
    assertTrue(
        quick.trace().size() < thorough.trace().size(),
        quick.trace().size() + " against " + thorough.trace().size());
    double best = holdout.score(thorough.estimates()).all().rmse();
    assertEquals(best, holdout.score(quick.estimates()).all().rmse(), 0.002 * best);
  }

  /** The trial's parameters, learned on a sample, are not those of the final fit. */
  @Test
  void theErrorBarsAreCorrectedForTheFinalParameters() {
    Holdout holdout = Holdout.of(Weather.simulate(20_000, 1), 1, List.of());
    Fit fit =
        StateSpaceModel.withLatentDimension(10)
            .withResidualModel(ResidualModel.JOINT)
            .fit(holdout.training());
    Holdout.Scores scores = holdout.score(fit.estimates());
    assertEquals(0.95, scores.scattered().coverage(), 0.02);
    // The outages are blackouts, and so only 14 events.
    assertEquals(0.95, scores.outages().coverage(), 0.03);
  }

  /**
   * Two trials for each of three dimensions, one with no states and one of lines would be eight.
   */
  @Test
  void otherDimensionsGetNoJointTrialUnlessTheirStartIsPromising() {
    List<String> stages = new ArrayList<>();
    Panel panel = Holdout.of(Weather.simulate(20_000, 1), 1, List.of()).training();
    Fit fit = StateSpaceModel.withDefaults().withStages(stages::add).fit(panel);
    assertEquals(10, fit.model().latentDimension());
    long trials = stages.stream().filter(stage -> stage.contains("trial")).count();
    assertTrue(trials >= 6 && trials < 8, trials + " trials");
  }

  /** The cycles of the whole panel are summed cell by cell, and those of its start tabulated. */
  @Test
  void theCyclesDoNotDependOnTheLengthOfThePanel() {
    Panel panel = Weather.simulate(16_000, 3);
    Panel start = Panel.of(1000, panel.names(), panel::value).withTimeline(panel.timeline());
    FittedModel model =
        StateSpaceModel.withDefaults()
            .withStates(false)
            .withResiduals(false)
            .withOutliers(false)
            .withPeriods(144)
            .fit(start)
            .model();

    Estimates whole = model.apply(panel);
    Estimates part = model.apply(start);
    assertNotEquals(part.mean(0, 0), part.mean(72, 0), 0.1);
    for (int n = 0; n < start.steps(); n++) {
      assertEquals(part.mean(n, n % 66), whole.mean(n, n % 66), 1e-9);
    }
  }

  @Test
  void aSmallPanelKeepsItsToleranceAndNamesItsStages() {
    Panel panel = Weather.simulate(400, 3);
    StateSpaceModel model =
        StateSpaceModel.withLatentDimension(2).withResidualModel(ResidualModel.SEPARATE);
    List<String> stages = new ArrayList<>();
    Fit fit = model.withStages(stages::add).fit(panel);
    assertEquals(model.withTolerance(model.tolerance()).fit(panel).bound(), fit.bound());
    assertTrue(stages.removeIf(stage -> stage.startsWith("choosing a model: trial ")));
    assertEquals(
        List.of(
            "inspecting the readings",
            "measuring the held-out errors",
            "fitting the cycles and inputs",
            "preparing the smoother",
            "learning the states",
            "smoothing the states",
            "fitting the residuals",
            "calibrating the error bars",
            "backtesting the forecasts"),
        stages);
  }
}
