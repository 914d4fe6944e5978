package fastlssm.internal.hierarchy;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.hierarchy.Method;
import fastlssm.internal.Stopping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One run of maximum-likelihood EM. */
public final class TreeEm {
  /** The fall that rounding explains, as a share of |objective| plus the responses' count. */
  private static final double ROUNDING = 1e-10;

  /** For the E-steps along the way, each of which starts where the last ended. */
  private static final double TOLERANCE = 1e-4;

  /** Bethe's estimate is no bound: EM may lower it, by this much for each response, unremarked. */
  private static final double BETHE_SLACK = 1e-3;

  private final InferenceEngine engine;
  private final Observations data;
  private final TreeMStep mStep;
  private final Inference inference;
  private final TreeStructure structure;
  private final List<Progress> trace = new ArrayList<>();
  private TreeParameters best;

  public TreeEm(
      InferenceEngine engine,
      Observations data,
      TreeStructure structure,
      List<String> coefficients) {
    this.engine = engine;
    this.data = data;
    this.structure = structure;
    mStep = new TreeMStep(data);
    best = mStep.start(structure.memory(), mStep.pooled(coefficients));
    inference = engine.inference(data);
  }

  /** What EM learned, and how it went. */
  public record Result(
      TreeParameters parameters,
      TreePosterior posterior,
      List<Progress> trace,
      StopReason stop,
      List<String> warnings) {}

  /** Runs EM, and infers the states under the best parameters. */
  public Result run(Stopping rule, Design design, NamedTree nodes) {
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

    TreePosterior states = new TreePosterior(engine, nodes, data, inference, design, best);
    return new Result(best, states, trace, stop, warnings(stop, fall, states, nodes));
  }

  private StopReason climb(Stopping rule) {
    double count = (double) mStep.responses();
    TreeStatistics sums = inference.expect(best, TOLERANCE);
    double last = mStep.objective(best, sums);
    double highest = last;
    TreeParameters current = best;
    while (true) {
      long began = System.nanoTime();
      TreeParameters full = mStep.maximising(sums, structure.memory());
      current = structure.fullTop() ? full : mStep.preferringDiagonalTop(sums, current, full);
      sums = inference.expect(current, TOLERANCE);
      double objective = mStep.objective(current, sums);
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
        best = current;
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
      StopReason stop, String fall, TreePosterior states, NamedTree nodes) {
    List<String> warnings = new ArrayList<>();
    if (stop == StopReason.BOUND_FELL) {
      warnings.add(
          "EM stopped after " + trace.size() + " iterations, and keeps the best of them: " + fall);
    }
    int d = data.d();
    // For each level: A, Σ, and the first state's mean and covariance.
    long parameters = (long) data.tree().levels() * (2 * d * d + 2 * d);
    if (mStep.responses() < 3 * parameters || data.steps() < 4 * d) {
      warnings.add(
          "%d responses in %d steps are few for %d parameters, so the error bars will be too narrow"
              .formatted(mStep.responses(), data.steps(), parameters));
    }
    if (!states.converged) {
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
