package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StateSpaceModel;
import fastlssm.StopReason;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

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
}
