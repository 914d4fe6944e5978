package fastlssm.bench;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalModel;
import fastlssm.hierarchy.Method;
import fastlssm.kernels.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The fits of the regression gate. This code runs on the jars of both trees, so it uses only the
 * public API. A tree that lacks a part of that API throws a {@link LinkageError}.
 */
enum Scenario {
  RANDOM,
  COMPLETE,
  OUTAGE,
  WIDE,
  JOINT,
  HIERARCHY,
  /** A small job on the default back end, of which the rotation is a large part. */
  SHORT,
  SMALL_BLOCKS,
  SCALAR,
  NATIVE;

  private static final int ITERATIONS = 8;
  private static final int STEPS = 20_000;
  private static final int SERIES = 66;

  /** A fit that does the same work each time. */
  interface Job {
    void run(Consumer<Progress> listener);
  }

  /** Simulates the data. */
  Job prepare() {
    return switch (this) {
      case RANDOM -> job(plain(10, Backend.VECTOR), Missing.AT_RANDOM.panel(STEPS, SERIES, 0));
      case COMPLETE -> job(plain(10, Backend.VECTOR), Missing.NONE.panel(STEPS, SERIES, 0));
      case OUTAGE -> job(plain(10, Backend.VECTOR), Missing.IN_OUTAGES.panel(STEPS, SERIES, 0));
      case WIDE -> job(plain(10, Backend.VECTOR), Missing.AT_RANDOM.panel(500, 5000, 0));
      case JOINT ->
          job(
              plain(10, Backend.VECTOR).withResiduals(true).withResidualModel(ResidualModel.JOINT),
              Missing.AT_RANDOM.panel(STEPS / 2, SERIES, 0.8));
      case HIERARCHY -> hierarchy(80, 1000);
      case SHORT -> job(plain(8, Backend.AUTO), Missing.AT_RANDOM.panel(400, SERIES, 0));
      case SMALL_BLOCKS -> job(plain(4, Backend.VECTOR), Missing.AT_RANDOM.panel(STEPS, SERIES, 0));
      case SCALAR -> job(plain(10, Backend.SCALAR), Missing.AT_RANDOM.panel(2000, SERIES, 0));
      case NATIVE -> job(plain(32, Backend.NATIVE), Missing.AT_RANDOM.panel(1000, SERIES, 0));
    };
  }

  private static StateSpaceModel plain(int d, Backend backend) {
    return StateSpaceModel.withLatentDimension(d)
        .plain()
        .withBackend(backend)
        .withThreads(2)
        .withIterations(ITERATIONS)
        .withTolerance(0);
  }

  private static Job job(StateSpaceModel model, Panel panel) {
    return listener -> model.withProgress(listener).fit(panel);
  }

  /** Three coefficients drift, in each series around those that all share. */
  private static Job hierarchy(int steps, int series) {
    Random random = new Random(1);
    double[][][] covariates = new double[2][steps][series];
    double[][] responses = new double[steps][series];
    double[] top = new double[3];
    double[][] own = new double[series][3];
    for (int n = 0; n < steps; n++) {
      Arrays.setAll(top, k -> Missing.next(top[k], 0.95, random));
      for (int m = 0; m < series; m++) {
        responses[n][m] = 0.5 * random.nextGaussian();
        for (int k = 0; k < top.length; k++) {
          own[m][k] = Missing.next(own[m][k], 0.7, random);
          double x = 1;
          if (k > 0) {
            x = random.nextGaussian();
            covariates[k - 1][n][m] = x;
          }
          responses[n][m] += (top[k] + 0.3 * own[m][k]) * x;
        }
      }
    }
    List<String> names = IntStream.range(0, series).mapToObj(m -> "s" + m).toList();
    HierarchicalData data =
        HierarchicalData.of(Panel.of(steps, names, (n, m) -> responses[n][m]))
            .withIntercept()
            .withCovariate("a", (n, m) -> covariates[0][n][m])
            .withCovariate("b", (n, m) -> covariates[1][n][m]);
    HierarchicalModel model =
        HierarchicalModel.withDefaults()
            .withMethod(Method.VARIATIONAL)
            .withMemory(true)
            .withFullTop(false)
            .withBackend(Backend.VECTOR)
            .withThreads(2)
            .withIterations(ITERATIONS)
            .withTolerance(0);
    HierarchicalModel same = withoutShocks(model);
    return listener -> same.withProgress(listener).fit(data);
  }

  /**
   * Shocks add states, so a tree that has them would be timed on a larger model than one that has
   * none.
   */
  private static HierarchicalModel withoutShocks(HierarchicalModel model) {
    try {
      return model.withShocks(false);
    } catch (NoSuchMethodError none) {
      return model;
    }
  }
}
