package fastlssm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.Backend;
import fastlssm.kernels.BackendUnavailableException;
import fastlssm.kernels.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Every setting reaches the arithmetic that it is meant for. */
class SettingsTest {
  private static final StateSpaceModel PLAIN =
      StateSpaceModel.withLatentDimension(2).plain().withIterations(20);

  private static Panel panel(int steps) {
    Random random = new Random(1);
    return Panel.of(
        steps,
        List.of("a", "b", "c"),
        (n, m) -> Math.sin(n / 7.0 + m) + 0.2 * random.nextGaussian());
  }

  @Test
  void jointStatesRunOnTheFitsExecutor() {
    AtomicInteger tasks = new AtomicInteger();
    Executor counting =
        task -> {
          tasks.incrementAndGet();
          new Thread(task).start();
        };
    Fit fit = PLAIN.withIterations(2).withThreads(2).withExecutor(counting).fit(panel(20_000));
    int before = tasks.get();
    fit.estimates().jointStates();
    assertTrue(tasks.get() > before);
  }

  /** This module's tests run without the native artifact. */
  @Test
  void aFitFromSumsRefusesABackEndThatCannotLoad() {
    Panel panel = panel(50);
    assertThrows(
        BackendUnavailableException.class,
        () ->
            PLAIN
                .withBackend(Backend.NATIVE)
                .fitFromSums(
                    PanelSummary.of(panel),
                    model -> model.sums(panel, Execution.of(Backend.SCALAR, 1))));
  }

  @Test
  void aSharpInitialStateHoldsTheFirstState() {
    Panel whole = panel(200);
    Panel late = Panel.of(200, whole.names(), (n, m) -> n < 30 ? Double.NaN : whole.value(n, m));
    double[] mean = {5, -3};
    Fit fit = PLAIN.withInitialState(mean, new double[][] {{1e8, 0}, {0, 1e8}}).fit(late);
    double[][] a = fit.model().dynamics();
    double[] first = fit.estimates().stateMean(0);
    for (int i = 0; i < 2; i++) {
      // The readings are 30 steps off, and hardly move x₁ from A m₀.
      assertEquals(a[i][0] * mean[0] + a[i][1] * mean[1], first[i], 1);
    }
    assertTrue(fit.estimates().stateCovariance(0)[0][0] <= 1);
  }

  @Test
  void sharpPriorsHoldTheirParameters() {
    Panel panel = panel(200);
    GammaPrior huge = new GammaPrior(1e9, 1e-3);
    assertEquals(
        7,
        PLAIN.withNoisePrior(new GammaPrior(7e8, 1e8)).fit(panel).model().noisePrecision()[1],
        1e-3);
    assertEquals(0, largest(PLAIN.withDynamicsPrior(huge).fit(panel).model().dynamics()), 1e-3);
    assertEquals(0, largest(PLAIN.withLoadingsPrior(huge).fit(panel).model().loadings()), 1e-3);
    FittedModel free = PLAIN.fit(panel).model();
    assertTrue(largest(free.dynamics()) > 0.5 && largest(free.loadings()) > 0.03);
  }

  private static double largest(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
  }
}
