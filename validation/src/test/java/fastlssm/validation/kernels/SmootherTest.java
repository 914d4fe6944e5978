package fastlssm.validation.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.Backend;
import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.chain.ArraySmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Engines;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The block-tridiagonal smoother against a dense inverse. */
@Tag("every-width")
@org.junit.jupiter.params.ParameterizedClass
@FieldSource(Engines.EACH)
class SmootherTest {
  @org.junit.jupiter.params.Parameter Backend backend;

  private void checkOnEachThreadCount(Supplier<Chain> source) {
    Engines.plan(backend, 1);
    Chain chain = source.get();
    for (int threads = 1; threads <= 3; threads++) {
      chain.check(Engines.plan(backend, threads));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 20, 33})
  void matchesAtEveryBlockSize(int d) {
    checkOnEachThreadCount(
        () -> new Chain(d, d, d > 17 ? 19 : 29, 0.9, d % 2 == 0, n -> n % 5 != 3));
  }

  @Test
  void matchesAtEveryLength() {
    for (int n = 1; n <= 75; n++) {
      int states = n;
      checkOnEachThreadCount(() -> new Chain(states, 3, states, 0.95, states % 2 == 0, i -> true));
    }
  }

  @Test
  void matchesAcrossAGapLongerThanASegment() {
    checkOnEachThreadCount(() -> new Chain(1, 2, 301, 0.999, true, n -> n < 20 || n > 270));
  }

  @Test
  void readsTheWholeSegmentOfAnUnobservedRandomWalk() {
    Plan plan = Engines.plan(backend, 3);
    assertEquals(1, new Chain(2, 2, 257, 1, true, n -> n == 0).check(plan));
  }

  @Test
  void stopsEarlyWhereTheCouplingDecays() {
    Plan plan = Engines.plan(backend, 2);
    double share = new Chain(3, 1, 901, 0.02, true, n -> true).check(plan);
    assertTrue(share > 0 && share < 0.7, "read " + share + " of a segment");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-50, Double.NaN, Double.POSITIVE_INFINITY})
  void namesABlockThatIsNotPositiveDefinite(double entry) {
    for (int step : new int[] {0, 1, 25, 63, 99}) {
      Chain chain = new Chain(4, 2, 100, 0.9, true, n -> true);
      chain.system.diagonal()[step * 4 + 3] = entry;
      ArraySmoother smoother = new ArraySmoother(Engines.plan(backend, 2), 2, 100);
      assertEquals(
          step,
          assertThrows(
                  NotPositiveDefiniteException.class,
                  () -> smoother.solve(chain.system, chain.emptyResult()))
              .step());
    }
  }
}
