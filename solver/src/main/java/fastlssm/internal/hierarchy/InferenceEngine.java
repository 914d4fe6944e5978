package fastlssm.internal.hierarchy;

import fastlssm.hierarchy.Method;
import fastlssm.internal.em.Resources;
import fastlssm.internal.hierarchy.factorial.FactorialFilter;
import fastlssm.internal.hierarchy.factorial.FactorialInference;
import fastlssm.internal.hierarchy.variational.VariationalInference;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;

/**
 * The method and the back end for one job.
 *
 * @param method never {@link Method#AUTO}
 * @param plan what it runs on
 */
public record InferenceEngine(Method method, Plan plan) {
  private static final int EXACT_BY_DEFAULT = 64;
  private static final int EXACT_AT_MOST = 600;

  /** About how many passes over the series an E-step of an approximation takes. */
  private static final int SWEEPS = 10;

  public static InferenceEngine of(
      Method asked, Execution execution, Tree tree, int d, int steps, int passes) {
    long size = (long) tree.index(tree.levels(), 0) * d;
    Method method =
        asked != Method.AUTO ? asked : size <= EXACT_BY_DEFAULT ? Method.EXACT : Method.FACTORIAL;
    if (method != Method.EXACT) {
      Planner.Job job = new Planner.Job((long) SWEEPS * tree.series() * steps, d, 1, passes);
      return new InferenceEngine(method, Planner.plan(execution, job));
    }
    if (!allowsExact(tree, d)) {
      throw new IllegalArgumentException(
          "exact inference on %s series has a state of %s coefficients, and its limit is %s; use the factorial method, which is linear in the series"
              .formatted(tree.series(), size, EXACT_AT_MOST));
    }
    // Exact inference uses one thread: with blocks this large, joining the two halves of a split
    // chain costs as much as the split saves.
    Planner.Job job = new Planner.Job(steps, (int) size, 0, passes);
    return new InferenceEngine(method, Planner.plan(Resources.withThreads(execution, 1), job));
  }

  /** Whether a tree with states of d entries is small enough for exact inference. */
  static boolean allowsExact(Tree tree, int d) {
    return (long) tree.index(tree.levels(), 0) * d <= EXACT_AT_MOST;
  }

  public Inference inference(Observations data) {
    return switch (method) {
      case EXACT -> new ExactInference(plan, data);
      case VARIATIONAL -> new VariationalInference(plan, data);
      default -> new FactorialInference(plan, data);
    };
  }

  /** Mean field has no forward pass of its own, so it forecasts with the factorial filter. */
  public TreeFilter filter(Tree tree, int d, TreeParameters parameters) {
    return method == Method.EXACT
        ? new ExactFilter(tree, d, parameters)
        : new FactorialFilter(plan, tree, d, parameters);
  }
}
