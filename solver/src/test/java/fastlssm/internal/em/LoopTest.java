package fastlssm.internal.em;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.StopReason;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The stopping rule, on objectives that are given. */
class LoopTest {
  private final List<Integer> hooked = new ArrayList<>();

  private Loop.Outcome<Integer> run(double tolerance, boolean stopsAtFall, double... objectives) {
    return new Loop(Stopping.after(objectives.length, tolerance), 1, stopsAtFall)
        .run(
            Loop.Iterate.unscored(0),
            done -> new Loop.Iterate<>(done + 1, objectives[done], 1e-9, 1000),
            accepted -> hooked.add(accepted.state()));
  }

  @Test
  void aSmallGainIsConvergence() {
    Loop.Outcome<Integer> outcome = run(1e-3, true, -900, -800, -799.5, -700);
    assertEquals(StopReason.CONVERGED, outcome.stop());
    assertEquals(3, outcome.last().state());
    assertEquals(List.of(1, 2, 3), hooked);
  }

  @Test
  void noReadingsIsConvergence() {
    Loop.Outcome<Integer> outcome =
        new Loop(Stopping.after(10, 1e-3), 1, true)
            .run(
                Loop.Iterate.unscored(0),
                done -> new Loop.Iterate<>(done + 1, done, 1e-9, 0),
                accepted -> {});
    assertEquals(StopReason.CONVERGED, outcome.stop());
  }

  @Test
  void aFallIsNeverConvergenceAndIsNotKept() {
    Loop.Outcome<Integer> outcome = run(1e-3, true, -900, -800, -800.01, -799);
    assertEquals(StopReason.BOUND_FELL, outcome.stop());
    assertEquals(2, outcome.last().state());
    assertEquals(3, outcome.trace().size());
    assertEquals(List.of(1, 2), hooked);
  }

  @Test
  void aFallThatIsRiddenOutIsStillReported() {
    Loop.Outcome<Integer> outcome = run(0, false, -900, -800, -800.01, -799);
    assertEquals(StopReason.BOUND_FELL, outcome.stop());
    assertEquals(4, outcome.last().state());
  }

  @Test
  void aFixedPointWithinRoundingOfTheHighestIsConvergence() {
    Loop.Outcome<Integer> outcome = run(1e-3, true, -900, -800, -800 - 1e-10, -800 - 1e-10, -700);
    assertEquals(StopReason.CONVERGED, outcome.stop());
    assertEquals(4, outcome.last().state());
  }

  @Test
  void aFixedPointWellBelowTheHighestIsNotConvergence() {
    assertEquals(StopReason.BOUND_FELL, run(1e-3, false, -900, -800, -800.01, -800.01).stop());
  }

  @Test
  void aFallWithinRoundingIsNone() {
    assertEquals(StopReason.ITERATION_LIMIT, run(1e-3, true, -900, -800, -800 - 1e-10).stop());
  }
}
