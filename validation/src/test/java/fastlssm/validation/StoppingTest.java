package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StateSpaceModel;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import fastlssm.internal.vb.Ascent;
import fastlssm.internal.vb.Iteration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stop reason is honest. */
class StoppingTest {
  private final Problem problem = new Problem(1, 2, 5, 0.2, 200);
  private final Panel panel = Panel.of(problem.values[0]);
  private final StateSpaceModel model = StateSpaceModel.withLatentDimension(3);

  @Test
  void convergesOrRunsOut() {
    assertEquals(StopReason.CONVERGED, model.fit(panel).stopReason());
    Fit limited = model.withTolerance(0).withIterations(300).fit(panel);
    assertEquals(StopReason.ITERATION_LIMIT, limited.stopReason());
    assertEquals(300, limited.trace().size());
  }

  @Test
  void cancellingKeepsWhatWasDone() {
    List<Progress> heard = new ArrayList<>();
    Fit fit = model.withProgress(heard::add).withCancellation(() -> heard.size() == 3).fit(panel);
    assertEquals(StopReason.CANCELLED, fit.stopReason());
    assertEquals(heard, fit.trace());
    assertEquals(model.withIterations(3).fit(panel).mean(7, 1), fit.mean(7, 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-3})
  void aFallingBoundIsNeverConvergence(double tolerance) {
    var bounds = List.of(-900.0, -800.0, -800.01, -799.0).iterator();
    Ascent ascent =
        Ascent.run(
            problem.start,
            q -> new Iteration(q, bounds.next(), 1e-9, 1000),
            new Stopping(4, tolerance, progress -> {}, () -> false),
            1);
    assertEquals(StopReason.BOUND_FELL, ascent.stop());
  }
}
