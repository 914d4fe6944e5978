package fastlssm.internal.layers.residuals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.LaneAutoregression;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The search for a residual's process. */
class ResidualFitTest {
  private static final int STEPS = 30_000;

  private long filtered;

  private final Arithmetic counting =
      (Arithmetic)
          Proxy.newProxyInstance(
              Arithmetic.class.getClassLoader(),
              new Class<?>[] {Arithmetic.class},
              (proxy, method, arguments) -> {
                filtered +=
                    method.getName().equals("filterAutoregression") ? (int) arguments[1] : 0;
                return method.invoke(ScalarArithmetic.INSTANCE, arguments);
              });

  @Test
  void theCorrelationsLeadToTheSameProcessInFewerPasses() {
    Random random = new Random(1);
    double[] y = new double[STEPS];
    double state = 0;
    for (int n = 0; n < STEPS; n++) {
      state = 0.96 * state + Math.sqrt(0.97 * (1 - 0.96 * 0.96)) * random.nextGaussian();
      y[n] =
          random.nextDouble() < 0.3 ? Double.NaN : state + Math.sqrt(0.03) * random.nextGaussian();
    }
    LaneAutoregression kernel = new LaneAutoregression(counting, new int[] {STEPS});
    kernel.load(0, List.of(y), 1);
    double readings = Arrays.stream(y).filter(Double::isFinite).count();
    Autoregression blind =
        new ResidualFit(kernel, new double[] {readings})
            .run(new double[][] {{Double.NaN, Double.NaN}})[0];
    long fromAfar = filtered;

    filtered = 0;
    Autoregression found =
        new Residuals(new Plan(counting, 1), new double[][][] {{y}})
            .fit(List.of(new Autoregression(0, 0, 1)))
            .get(0);
    assertTrue(filtered < 0.6 * fromAfar, filtered + " steps against " + fromAfar);
    assertEquals(0.96, found.persistence(), 0.005);
    assertEquals(blind.persistence(), found.persistence(), 1e-4);
    assertEquals(blind.noise(), found.noise(), 1e-4);
  }
}
