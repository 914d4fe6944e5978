package fastlssm.validation.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.validation.Engines;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The running product of pivots, where the final product alone would hide a fault. */
@Tag("every-width")
class PivotProductTest {
  private static final double[][] REFUSED = {
    {-2, -3, 1},
    {1e-160, 1e-160, 1e300},
    {1e200, 1e200, 1e-300},
    {1, 1, 1e290},
    {1, Double.NaN, 1},
    {0, Double.POSITIVE_INFINITY, 1}
  };

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void oneBadLaneLeavesEveryLaneAsItWas(Backend backend) {
    Arithmetic arithmetic = Engines.plan(backend, 1).arithmetic();
    for (int lane = 0; lane < arithmetic.lanes(); lane++) {
      check(arithmetic, lane, new double[] {4, 0.5, 4}, true);
      for (double[] pivots : REFUSED) {
        check(arithmetic, lane, pivots, false);
      }
    }
  }

  /** The product starts at 2, and the other lanes' three pivots are 2. */
  private static void check(Arithmetic arithmetic, int lane, double[] pivots, boolean taken) {
    int lanes = arithmetic.lanes();
    double[] w = new double[4 * lanes];
    Arrays.fill(w, 2);
    for (int i = 0; i < pivots.length; i++) {
      w[(i + 1) * lanes + lane] = pivots[i];
    }
    double[] expected = w.clone();
    Arrays.fill(expected, 0, lanes, taken ? 16 : 2);
    assertEquals(taken, arithmetic.multiplyPivots(w, 3, lanes, 0), Arrays.toString(pivots));
    assertArrayEquals(expected, w);
  }
}
