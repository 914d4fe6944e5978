package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.StopReason;
import fastlssm.kernels.Backend;
import fastlssm.kernels.JobTooLargeException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Awkward panels give a finite, sensible fit, or an error that names the place. */
class AwkwardInputTest {
  private static final StateSpaceModel MODEL = StateSpaceModel.withLatentDimension(3);
  private final double[][] base = new Problem(5, 2, 6, 0.2, 300).values[0];

  private Panel edited(Panel.Cells cells) {
    return Panel.of(base.length, Panel.of(base).names(), cells);
  }

  private static Fit finite(StateSpaceModel model, Panel panel) {
    Fit fit = model.fit(panel);
    assertNotEquals(StopReason.BOUND_FELL, fit.stopReason());
    for (int n = 0; n < panel.steps(); n++) {
      for (int m = 0; m < panel.series(); m++) {
        assertTrue(
            Double.isFinite(fit.mean(n, m) + fit.standardDeviation(n, m)),
            "step " + n + ", series " + m);
      }
    }
    return fit;
  }

  private static void assertWarns(Fit fit, String words) {
    assertTrue(fit.warnings().stream().anyMatch(w -> w.contains(words)), fit.warnings().toString());
  }

  @Test
  void emptyRowsGetWiderErrorBars() {
    Fit fit =
        finite(MODEL, edited((n, m) -> n < 5 || (n > 100 && n < 200) ? Double.NaN : base[n][m]));
    assertTrue(fit.standardDeviation(150, 0) > fit.standardDeviation(50, 0));
  }

  @Test
  void emptyAndConstantSeriesLeaveTheOthersAlone() {
    Fit fit =
        MODEL.fit(edited((n, m) -> m == 4 ? Double.NaN : m == 5 ? 7 + 0 * base[n][m] : base[n][m]));
    Fit without =
        MODEL.fit(Panel.of(base.length, List.of("a", "b", "c", "d"), (n, m) -> base[n][m]));
    assertWarns(fit, "'y5' has no readings");
    assertWarns(fit, "'y6' is constant");
    for (int n = 0; n < base.length; n++) {
      assertEquals(without.mean(n, 2), fit.mean(n, 2), 1e-9);
      assertEquals(Double.NaN, fit.mean(n, 4));
      assertEquals(7, fit.mean(n, 5));
    }
  }

  @Test
  void stuckAndDuplicatedSeriesAreNamed() {
    assertWarns(
        finite(MODEL, edited((n, m) -> m == 1 && n > 100 ? 2 : base[n][m])), "'y2' may be stuck");
    assertWarns(finite(MODEL, edited((n, m) -> base[n][m == 3 ? 0 : m])), "'y4' repeats 'y1'");
    finite(MODEL.plain(), edited((n, m) -> m == 1 ? 2 : base[n][m]));
  }

  @Test
  void tinyPanelsFit() {
    Panel step = Panel.of(new double[][] {{1, 2, 3}});
    finite(MODEL.plain(), step);
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> MODEL.fit(step))
            .getMessage()
            .contains("'y1'"));
    finite(MODEL, Panel.of(new double[][] {{1, 2}, {2, 1}}));
    finite(MODEL, Panel.of(base.length, List.of("only"), (n, m) -> base[n][0]));
    assertTrue(
        finite(StateSpaceModel.withLatentDimension(12), Panel.of(base)).model().effectiveDimension()
            <= 6);
  }

  @Test
  void unitsAndOffsetsChangeNothingElse() {
    double[] scale = {1e-6, 1e6, 1, -3, 1, 1};
    double[] offset = {0, 0, 1e6, 5, 0, 0};
    Fit fit = MODEL.fit(Panel.of(base));
    Fit moved = finite(MODEL, edited((n, m) -> offset[m] + scale[m] * base[n][m]));
    for (int n = 0; n < base.length; n++) {
      for (int m = 0; m < scale.length; m++) {
        assertEquals(fit.mean(n, m), (moved.mean(n, m) - offset[m]) / scale[m], 1e-5);
        assertEquals(
            fit.standardDeviation(n, m), moved.standardDeviation(n, m) / Math.abs(scale[m]), 1e-5);
      }
    }
  }

  @Test
  void infinityIsNamed() {
    String message =
        assertThrows(
                IllegalArgumentException.class,
                () -> edited((n, m) -> n == 17 && m == 2 ? Double.NEGATIVE_INFINITY : 0))
            .getMessage();
    assertTrue(message.contains("'y3'") && message.contains("step 17"), message);
  }

  @Test
  void overflowInThePlainModelIsNamed() {
    Panel huge = edited((n, m) -> base[n][m] * (m == 1 ? 1e200 : 1));
    assertTrue(
        assertThrows(ArithmeticException.class, () -> MODEL.plain().fit(huge))
            .getMessage()
            .contains("'y2'"));
    finite(MODEL, huge);
  }

  @Test
  void aJobTooLargeIsRefusedWithItsSize() {
    for (int d : new int[] {3000, 70_000, Integer.MAX_VALUE}) {
      StateSpaceModel model = StateSpaceModel.withLatentDimension(d).withBackend(Backend.SCALAR);
      assertTrue(
          assertThrows(JobTooLargeException.class, () -> model.fit(Panel.of(base)))
              .getMessage()
              .contains("GB"));
    }
  }
}
