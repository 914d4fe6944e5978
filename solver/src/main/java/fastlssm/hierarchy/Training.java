package fastlssm.hierarchy;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import fastlssm.internal.hierarchy.Expectations;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.Learning;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Theta;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One run of maximum-likelihood EM. */
final class Training {
  /** The fall that rounding explains, as a share of |objective| plus the responses' count. */
  private static final double ROUNDING = 1e-10;

  /** For the E-steps along the way, each of which starts where the last ended. */
  private static final double TOLERANCE = 1e-4;

  /** Bethe's estimate is no bound: EM may lower it, by this much for each response, unremarked. */
  private static final double BETHE_SLACK = 1e-3;

  private final Engine engine;
  private final Observations data;
  private final Learning learning;
  private final Inference inference;
  private final Structure structure;
  private final List<Progress> trace = new ArrayList<>();
  private Theta best;

  Training(Engine engine, Observations data, Structure structure, List<String> coefficients) {
    this.engine = engine;
    this.data = data;
    this.structure = structure;
    learning = new Learning(data);
    best = learning.start(structure.memory(), learning.pooled(coefficients));
    inference = engine.inference(data);
  }

  HierarchicalFit run(Stopping rule, Design design, Nodes nodes) {
    StopReason stop;
    String fall = "the objective fell";
    try {
      stop = climb(rule);
    } catch (ArithmeticException e) {
      if (trace.isEmpty()) {
        throw e;
      }
      // Where the likelihood has no maximum, EM goes on until rounding defeats it.
      stop = StopReason.BOUND_FELL;
      fall = String.valueOf(e.getMessage());
    }
    HierarchicalParameters parameters = new HierarchicalParameters(design, best);
    HierarchicalStates states = new HierarchicalStates(engine, nodes, data, inference, parameters);
    return new HierarchicalFit(
        parameters, states, trace, stop, warnings(stop, fall, states, nodes));
  }

  private StopReason climb(Stopping rule) {
    double count = (double) learning.responses();
    Expectations sums = inference.expect(best, TOLERANCE);
    double last = learning.objective(best, sums);
    double highest = last;
    Theta theta = best;
    while (true) {
      long began = System.nanoTime();
      Theta full = learning.maximising(sums, structure.memory());
      theta = structure.fullTop() ? full : learning.sparing(sums, theta, full);
      sums = inference.expect(theta, TOLERANCE);
      double objective = learning.objective(theta, sums);
      Progress progress =
          new Progress(1, trace.size() + 1, objective, (System.nanoTime() - began) / 1e9);
      trace.add(progress);
      rule.listener().accept(progress);
      double slack =
          engine.method() == Method.FACTORIAL
              ? BETHE_SLACK * count
              : ROUNDING * (Math.abs(highest) + count);
      if (!(objective >= highest - slack)) {
        return StopReason.BOUND_FELL;
      }
      if (objective >= highest) {
        best = theta;
        highest = objective;
        if (objective - last < rule.tolerance() * count) {
          return StopReason.CONVERGED;
        }
      }
      last = objective;
      if (trace.size() >= rule.iterations()) {
        return StopReason.ITERATION_LIMIT;
      }
      if (rule.cancelled()) {
        return StopReason.CANCELLED;
      }
    }
  }

  private List<String> warnings(
      StopReason stop, String fall, HierarchicalStates states, Nodes nodes) {
    List<String> warnings = new ArrayList<>();
    if (stop == StopReason.BOUND_FELL) {
      warnings.add(
          "EM stopped after " + trace.size() + " iterations, and keeps the best of them: " + fall);
    }
    int d = data.d();
    // For each level: A, Σ, and the first state's mean and covariance.
    long parameters = (long) data.tree().levels() * (2 * d * d + 2 * d);
    if (learning.responses() < 3 * parameters || data.steps() < 4 * d) {
      warnings.add(
          "%d responses in %d steps are few for %d parameters, so the error bars will be too narrow"
              .formatted(learning.responses(), data.steps(), parameters));
    }
    if (!states.converged()) {
      warnings.add(
          "the " + engine.method() + " method ran out of sweeps, so the states are inexact");
    }
    int steps = data.steps();
    List<String> empty =
        IntStream.range(0, data.tree().series())
            .filter(
                i ->
                    Arrays.stream(data.responses(), i * steps, (i + 1) * steps)
                        .allMatch(Double::isNaN))
            .mapToObj(nodes.series()::get)
            .toList();
    if (!empty.isEmpty()) {
      warnings.add(
          empty.size()
              + " series, first '"
              + empty.get(0)
              + "', had no response in training; their forecasts start from their group's");
    }
    return warnings;
  }
}
