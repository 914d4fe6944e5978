package fastlssm.validation.hierarchy;

import static fastlssm.validation.hierarchy.Hierarchies.assertSums;
import static fastlssm.validation.hierarchy.Hierarchies.scaled;
import static fastlssm.validation.hierarchy.Hierarchies.withTransition;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.hierarchy.ExactInference;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeMStep;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.internal.hierarchy.factorial.FactorialFilter;
import fastlssm.internal.hierarchy.factorial.FactorialInference;
import fastlssm.internal.hierarchy.variational.VariationalInference;
import fastlssm.kernels.Backend;
import fastlssm.kernels.JobTooLargeException;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The factorial E-step and filter of the hierarchical model, against dense references. */
class HierarchyFactorialTest {
  private static final double TIGHT = 1e-12;
  private static final double CLOSE = 1e-9;

  private record Case(
      String name,
      TreeParameters theta,
      Observations data,
      DenseFactorial dense,
      DenseHierarchy exact) {
    Case(String name, TreeParameters theta, Observations data) {
      this(name, theta, data, new DenseFactorial(theta, data), new DenseHierarchy(theta, data));
    }

    Case(String name, RandomHierarchy model) {
      this(name, model.theta, model.data);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Case> CASES = cases();

  private static List<Case> cases() {
    RandomHierarchy three = new RandomHierarchy(2, 2, 5, 0.3, 3, 11);
    RandomHierarchy holes = new RandomHierarchy(6, 2, 4, 0.1, 3, 10);
    for (int series : new int[] {0, 1, 4, 7}) {
      Arrays.fill(holes.data.responses(), series * 4, series * 4 + 4, Double.NaN);
    }
    RandomHierarchy even = new RandomHierarchy(7, 2, 3, 0.2, 3, 5, 19);
    int[] lopsided = {4, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 4, 1, 1, 1, 1, 1};
    Tree uneven = new Tree(new int[][] {{-1}, {0, 0, 0}, {2, 0, 2, 2, 2}, lopsided});
    return List.of(
        new Case("two levels", new RandomHierarchy(1, 3, 4, 0.2, 27)),
        new Case("three levels", three),
        new Case("four levels", new RandomHierarchy(3, 2, 3, 0.2, 2, 10, 21)),
        new Case("one step", new RandomHierarchy(4, 3, 1, 0.2, 2, 9)),
        new Case("two steps", new RandomHierarchy(8, 5, 2, 0, 2, 5)),
        new Case("one long series", new RandomHierarchy(5, 1, 150, 0.3, 1)),
        new Case("missing series and a missing branch", holes),
        new Case("no responses", new RandomHierarchy(9, 2, 4, 1, 2, 3)),
        new Case(
            "childless nodes",
            even.theta,
            new Observations(uneven, 3, 2, even.data.responses(), even.data.covariates())),
        new Case("close followers", scaled(three.theta, 2, 1e-2, 1), three.data),
        new Case("A = 0", withTransition(three.theta, 0), three.data),
        new Case("A = I", withTransition(three.theta, 1), three.data));
  }

  static Stream<Arguments> problems() {
    return CASES.stream().flatMap(c -> Engines.ALL.stream().map(b -> Arguments.of(c, b)));
  }

  @Tag("every-width")
  @ParameterizedTest
  @MethodSource("problems")
  void matchesDensePropagationAndTheExactMeans(Case problem, Backend backend) {
    DenseFactorial dense = problem.dense();
    for (int threads = 1; threads <= 3; threads++) {
      var inference = new FactorialInference(Engines.plan(backend, threads), problem.data());
      if (threads == 2) {
        // A warm start from other parameters must reach the same fixed point.
        inference.expect(withTransition(problem.theta(), 0.3), 0.1);
      }
      TreeStatistics found = inference.expect(problem.theta(), TIGHT);
      assertTrue(found.converged());
      for (int l = 0; l < problem.data().tree().levels(); l++) {
        Dense.assertClose(problem.exact().means(l), inference.means(l), CLOSE, "means " + l);
        Dense.assertClose(dense.covariances(l), inference.covariances(l), CLOSE, "covariance " + l);
        assertSums(dense.sums(l), found.levels().get(l), CLOSE);
      }
      assertEquals(dense.squaredErrors(), found.squaredErrors(), CLOSE * dense.squaredErrors());
      assertEquals(dense.entropy(), found.entropy(), 1e-8);
    }
  }

  @Tag("every-width")
  @ParameterizedTest
  @MethodSource("problems")
  void theFilterMatchesDenseAssumedDensityFiltering(Case problem, Backend backend) {
    Observations data = problem.data();
    Tree tree = data.tree();
    var filter = new FactorialFilter(Engines.plan(backend, 2), tree, data.d(), problem.theta());
    double[] mean = new double[tree.levels() * data.d()];
    double[] covariance = new double[mean.length * mean.length];
    for (int t = 0; t < data.steps(); t++) {
      observe(filter, data, t);
      DenseFactorial.Joint joint = problem.dense().filtered[t];
      for (int series = 0; series < tree.series(); series++) {
        SimpleMatrix pick = new SimpleMatrix(mean.length, joint.mean().getNumRows());
        for (int l = tree.levels() - 1, node = series; l >= 0; node = tree.parents()[l--][node]) {
          pick.insertIntoThis(l * data.d(), 0, problem.dense().pick(t, l, node, false));
        }
        filter.path(series, mean, covariance);
        Dense.assertClose(Dense.flat(pick.mult(joint.mean())), mean, CLOSE, "mean");
        SimpleMatrix expected = pick.mult(joint.covariance()).mult(pick.transpose());
        Dense.assertClose(Dense.flat(expected), covariance, CLOSE, "covariance");
      }
    }
  }

  private static void observe(FactorialFilter filter, Observations data, int t) {
    int d = data.d();
    double[] y = new double[data.tree().series()];
    double[] x = new double[y.length * d];
    Arrays.setAll(y, i -> data.responses()[i * data.steps() + t]);
    Arrays.setAll(x, k -> data.covariates()[(k / d * data.steps() + t) * d + k % d]);
    filter.observe(y, x);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void bethesEstimateIsTheLikelihoodWhereThereAreNoLoops(double a) {
    // The determinants here are beyond the range of a double.
    RandomHierarchy model = new RandomHierarchy(14, 2, 60, 0.2, 2);
    TreeParameters theta = scaled(withTransition(model.theta, a), 1, 1e-4, 1);
    double likelihood = new DenseHierarchy(theta, model.data).logLikelihood;
    var inference = new FactorialInference(Engines.plan(Backend.VECTOR, 1), model.data);
    TreeStatistics found = inference.expect(theta, TIGHT);
    assertEquals(likelihood, new TreeMStep(model.data).objective(theta, found), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"1e-6, 1", "1, 1e6"})
  void convergesWithCloseFollowersOrAVaguePrior(double noise, double initial) {
    RandomHierarchy model = new RandomHierarchy(15, 2, 12, 0.3, 2, 5);
    TreeParameters theta = scaled(scaled(model.theta, 2, noise, initial), 1, 1, initial);
    var inference = new FactorialInference(Engines.plan(Backend.VECTOR, 1), model.data);
    assertTrue(inference.expect(theta, 0).converged());
    DenseHierarchy exact = new DenseHierarchy(theta, model.data);
    for (int l = 0; l < 3; l++) {
      Dense.assertClose(exact.means(l), inference.means(l), 1e-6, "means " + l);
    }
  }

  /** Figure 5 of Bakker and Heskes. */
  @ParameterizedTest
  @ValueSource(ints = {10, 20, 30, 40, 50})
  void theMarginalsAreTenTimesCloserThanTheVariationalOnes(int series) {
    RandomHierarchy model = new RandomHierarchy(100 + series, 3, 80, 0, series);
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    Inference exact = new ExactInference(plan, model.data);
    Inference factorial = new FactorialInference(plan, model.data);
    Inference variational = new VariationalInference(plan, model.data);
    Stream.of(exact, factorial, variational).forEach(each -> each.expect(model.theta, 1e-10));
    for (int l = 0; l < 2; l++) {
      Dense.assertClose(exact.means(l), factorial.means(l), 1e-6, "means " + l);
      double near = divergence(factorial.covariances(l), exact.covariances(l));
      double far = divergence(variational.covariances(l), exact.covariances(l));
      assertTrue(10 * near < far, "level " + l + ": " + near + " against " + far);
    }
  }

  /** Returns the mean KL(approximate ‖ exact) of 3 × 3 covariances around equal means. */
  private static double divergence(double[] approximate, double[] exact) {
    double sum = 0;
    for (int at = 0; at < exact.length; at += 9) {
      SimpleMatrix ratio =
          new SimpleMatrix(3, 3, true, Arrays.copyOfRange(exact, at, at + 9))
              .solve(new SimpleMatrix(3, 3, true, Arrays.copyOfRange(approximate, at, at + 9)));
      sum += 0.5 * (ratio.trace() - 3 - Math.log(ratio.determinant()));
    }
    return sum * 9 / exact.length;
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1e-4, 0", "1, 10", "1e-4, 10"})
  void sweepsDoNotGrowWithTheSeriesAndAWarmStartSavesThem(double stiffness, int siblings) {
    int[] sweeps = new int[2];
    for (int k = 0, series = 100; k < 2; k++, series *= 10) {
      int[] sizes = siblings == 0 ? new int[] {series} : new int[] {series / siblings, series};
      RandomHierarchy model = new RandomHierarchy(12, 2, 30, 0.1, sizes);
      var inference = new FactorialInference(Engines.plan(Backend.VECTOR, 1), model.data);
      TreeParameters theta = scaled(model.theta, sizes.length, stiffness, 1);
      assertTrue(inference.expect(theta, 1e-8).converged());
      sweeps[k] = inference.sweeps();
      assertTrue(inference.expect(theta, 1e-6).converged());
      assertEquals(1, inference.sweeps());
    }
    assertTrue(sweeps[1] <= sweeps[0] + 2 && sweeps[1] <= 25, Arrays.toString(sweeps));
  }

  @Test
  void looseWarmStepsGiveTheObjectiveOfConvergedOnes() {
    Observations data = new RandomHierarchy(11, 2, 25, 0.2, 4, 21).data;
    var loose = new FactorialInference(Engines.plan(Backend.VECTOR, 1), data);
    var tight = new FactorialInference(Engines.plan(Backend.VECTOR, 1), data);
    TreeMStep learning = new TreeMStep(data);
    TreeParameters theta = learning.start(true, learning.pooled(List.of("a", "b")));
    for (int i = 0; i < 60; i++) {
      TreeStatistics sums = loose.expect(theta, 1e-4);
      double converged = learning.objective(theta, tight.expect(theta, TIGHT));
      assertEquals(converged, learning.objective(theta, sums), 1e-3);
      theta = learning.maximising(sums, true);
    }
  }

  @Test
  void aFailureIsNamedAndLeavesTheWorkspaceUsable() {
    RandomHierarchy model = new RandomHierarchy(13, 2, 5, 0.2, 3, 20);
    var inference = new FactorialInference(Engines.plan(Backend.VECTOR, 2), model.data);
    assertThrows(IllegalStateException.class, () -> inference.means(0));
    assertThrows(IllegalArgumentException.class, () -> inference.expect(model.theta, Double.NaN));
    inference.expect(model.theta, TIGHT);
    double[] covariances = inference.covariances(2);
    assertRefused(() -> inference.expect(scaled(model.theta, 2, -1, 1), 0), "level 2 at step 1");
    assertThrows(IllegalStateException.class, () -> inference.covariances(0));
    inference.expect(model.theta, TIGHT);
    Dense.assertClose(covariances, inference.covariances(2), CLOSE, "covariances");
  }

  @Test
  void theFilterNamesAFailureAndThenRefusesUse() {
    RandomHierarchy model = new RandomHierarchy(16, 1, 2, 0, 2);
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    Tree tree = model.data.tree();
    assertRefused(
        () -> new FactorialFilter(plan, tree, 1, scaled(model.theta, 1, 1, -1)),
        "level 1 at step 0");
    var filter = new FactorialFilter(plan, tree, 1, model.theta);
    assertThrows(
        IllegalArgumentException.class, () -> filter.observe(new double[1], new double[2]));
    observe(filter, model.data, 0);
    assertRefused(
        () -> filter.observe(new double[2], new double[] {1, 1e200}), "level 1 at step 1");
    assertThrows(IllegalStateException.class, () -> filter.path(0, new double[2], new double[4]));
  }

  @Test
  void aJobTooLargeIsRefusedBeforeAnythingIsAllocated() {
    Tree tree = new Tree(new int[][] {{-1}, new int[100_000]});
    Observations data = new Observations(tree, 10_000, 50, new double[0], new double[0]);
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    assertThrows(JobTooLargeException.class, () -> new FactorialInference(plan, data));
  }

  private static void assertRefused(Executable action, String words) {
    String message = assertThrows(ArithmeticException.class, action).toString();
    assertTrue(message.contains(words), message);
  }
}
