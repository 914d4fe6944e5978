package fastlssm.validation.hierarchy;

import static fastlssm.validation.hierarchy.Hierarchies.assertSums;
import static fastlssm.validation.hierarchy.Hierarchies.scaled;
import static fastlssm.validation.hierarchy.Hierarchies.withLevel;
import static fastlssm.validation.hierarchy.Hierarchies.withTransition;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeMStep;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.internal.hierarchy.variational.VariationalInference;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The variational E-step of the hierarchical model, against dense references. */
class HierarchyVariationalTest {
  private static final double TIGHT = 1e-12;
  private static final double CLOSE = 1e-9;

  private record Case(String name, TreeParameters theta, Observations data, DenseMeanField dense) {
    Case(String name, TreeParameters theta, Observations data) {
      this(name, theta, data, new DenseMeanField(theta, data));
    }

    Case(String name, RandomHierarchy model) {
      this(name, model.theta, model.data);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static List<Case> cases() {
    RandomHierarchy three = new RandomHierarchy(2, 2, 5, 0.3, 3, 11);
    RandomHierarchy holes = new RandomHierarchy(6, 2, 4, 0.1, 3, 10);
    for (int series : new int[] {0, 1, 4, 7}) {
      Arrays.fill(holes.data.responses(), series * 4, series * 4 + 4, Double.NaN);
    }
    Observations even = new RandomHierarchy(7, 2, 3, 0.2, 3, 5, 19).data;
    int[] lopsided = {4, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 4, 1, 1, 1, 1, 1};
    Tree uneven = new Tree(new int[][] {{-1}, {0, 0, 0}, {2, 0, 2, 2, 2}, lopsided});
    return List.of(
        new Case("two levels", new RandomHierarchy(1, 3, 4, 0.2, 27)),
        new Case("three levels", three),
        new Case("four levels", new RandomHierarchy(3, 2, 3, 0.2, 2, 17, 29)),
        new Case("one step", new RandomHierarchy(4, 3, 1, 0.2, 2, 9)),
        new Case("two steps", new RandomHierarchy(8, 5, 2, 0, 2, 5)),
        new Case("one long series", new RandomHierarchy(5, 1, 150, 0.3, 1)),
        new Case("missing series and a missing branch", holes),
        new Case("no responses", new RandomHierarchy(9, 2, 4, 1, 2, 3)),
        new Case(
            "childless nodes",
            new RandomHierarchy(7, 2, 3, 0.2, 3, 5, 19).theta,
            new Observations(uneven, 3, 2, even.responses(), even.covariates())),
        new Case("A = 0", withTransition(three.theta, 0), three.data),
        new Case("A = I", withTransition(three.theta, 1), three.data));
  }

  static Stream<Arguments> problems() {
    return cases().stream().flatMap(c -> Engines.ALL.stream().map(b -> Arguments.of(c, b)));
  }

  @Tag("every-width")
  @ParameterizedTest
  @MethodSource("problems")
  void matchesTheDenseMeanField(Case problem, Backend backend) {
    DenseMeanField dense = problem.dense();
    for (int threads = 1; threads <= 3; threads++) {
      var inference = new VariationalInference(Engines.plan(backend, threads), problem.data());
      if (threads == 2) {
        // Nothing may be left of an E-step with other parameters.
        inference.expect(withTransition(problem.theta(), 0.3), 0.1);
      }
      TreeStatistics found = inference.expect(problem.theta(), TIGHT);
      assertTrue(found.converged());
      for (int l = 0; l < problem.data().tree().levels(); l++) {
        Dense.assertClose(dense.exact.means(l), inference.means(l), CLOSE, "means " + l);
        Dense.assertClose(dense.covariances(l), inference.covariances(l), CLOSE, "covariance " + l);
        assertSums(dense.sums(l), found.levels().get(l), CLOSE);
      }
      assertEquals(dense.squaredErrors(), found.squaredErrors(), CLOSE * dense.squaredErrors());
      double bound = new TreeMStep(problem.data()).objective(problem.theta(), found);
      assertEquals(dense.bound, bound, 1e-8);
    }
  }

  @Test
  void theBoundRisesWithEachLooseStepAndStaysBelowTheLikelihood() {
    RandomHierarchy model = new RandomHierarchy(10, 2, 6, 0.2, 3, 9);
    double likelihood = new DenseHierarchy(model.theta, model.data).logLikelihood;
    var inference = new VariationalInference(Engines.plan(Backend.VECTOR, 1), model.data);
    double last = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < 5; i++) {
      double bound =
          new TreeMStep(model.data).objective(model.theta, inference.expect(model.theta, 10));
      assertTrue(last < bound && bound < likelihood, last + ", " + bound + ", " + likelihood);
      last = bound;
    }
  }

  @Test
  void aDeterminantBeyondTheRangeOfADoubleKeepsItsLogarithm() {
    // With A = I the levels are independent, so the bound is the log-likelihood.
    RandomHierarchy model = new RandomHierarchy(14, 2, 60, 0.2, 2);
    TreeParameters theta = scaled(withTransition(model.theta, 1), 1, 1e-4, 1);
    double likelihood = new DenseHierarchy(theta, model.data).logLikelihood;
    for (Backend backend : List.of(Backend.SCALAR, Backend.VECTOR)) {
      var inference = new VariationalInference(Engines.plan(backend, 1), model.data);
      double bound = new TreeMStep(model.data).objective(theta, inference.expect(theta, TIGHT));
      assertEquals(likelihood, bound, 1e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 10", "true, 1e-8", "false, 10", "false, 1e-8"})
  void emNeverLowersTheBound(boolean memory, double tolerance) {
    Observations data = new RandomHierarchy(11, 2, 25, 0.2, 4, 21).data;
    var inference = new VariationalInference(Engines.plan(Backend.VECTOR, 2), data);
    TreeMStep learning = new TreeMStep(data);
    TreeParameters theta = learning.start(memory, learning.pooled(List.of("a", "b")));
    double last = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < 40; i++) {
      TreeStatistics sums = inference.expect(theta, tolerance);
      double afterE = learning.objective(theta, sums);
      theta = learning.maximising(sums, memory);
      double afterM = learning.objective(theta, sums);
      assertTrue(last < afterE && afterE < afterM, i + ": " + last + ", " + afterE + ", " + afterM);
      last = afterM;
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1e-4, 0", "1, 10", "1e-4, 10"})
  void sweepsDoNotGrowWithTheSeries(double stiffness, int siblings) {
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    int[] sweeps = new int[2];
    for (int k = 0, series = 100; k < 2; k++, series *= 10) {
      int[] sizes = siblings == 0 ? new int[] {series} : new int[] {series / siblings, series};
      RandomHierarchy model = new RandomHierarchy(12, 2, 30, 0.1, sizes);
      var inference = new VariationalInference(plan, model.data);
      TreeParameters theta = scaled(model.theta, sizes.length, stiffness, 1);
      assertTrue(inference.expect(theta, 1e-8).converged());
      sweeps[k] = inference.sweeps();
    }
    assertTrue(sweeps[1] <= sweeps[0] + 2 && sweeps[1] <= 25, Arrays.toString(sweeps));
  }

  @Test
  void aFailureIsNamedAndLeavesTheWorkspaceUsable() {
    RandomHierarchy model = new RandomHierarchy(13, 2, 5, 0.2, 3, 20);
    var inference = new VariationalInference(Engines.plan(Backend.VECTOR, 2), model.data);
    assertThrows(IllegalStateException.class, () -> inference.means(0));
    assertThrows(IllegalArgumentException.class, () -> inference.expect(model.theta, Double.NaN));
    assertTrue(inference.expect(model.theta, 0).converged());
    double[] means = inference.means(2);
    double[] lost = {Double.NaN, 0, 0, 0};
    assertRefused(inference, scaled(model.theta, 2, -1, 1), "level 2 at step 1");
    assertRefused(
        inference,
        withLevel(
            model.theta,
            1,
            l -> new Dynamics(lost, l.noise(), l.initialMean(), l.initialCovariance())),
        "level 1 at step 0");
    assertRefused(
        inference,
        withLevel(
            model.theta,
            2,
            l ->
                new Dynamics(
                    l.transition(), l.noise(), Arrays.copyOf(lost, 2), l.initialCovariance())),
        "not finite");
    inference.expect(model.theta, 10);
    assertArrayEquals(means, inference.means(2), 1e-12);
  }

  private static void assertRefused(
      VariationalInference inference, TreeParameters theta, String words) {
    String message =
        assertThrows(ArithmeticException.class, () -> inference.expect(theta, TIGHT)).toString();
    assertTrue(message.contains(words), message);
    assertThrows(IllegalStateException.class, () -> inference.covariances(0));
  }
}
