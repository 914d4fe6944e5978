package fastlssm.internal.hierarchy;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.hierarchy.Method;
import fastlssm.internal.em.Loop;
import fastlssm.internal.em.Stopping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One run of maximum-likelihood EM. */
public final class TreeEm {

  /** For the E-steps along the way, each of which starts where the last ended. */
  private static final double TOLERANCE = 1e-4;

  /** Bethe's estimate is no bound: EM may lower it, by this much for each response, unremarked. */
  private static final double BETHE_SLACK = 1e-3;

  private static final String COLLAPSED =
      "the data leave some variance free to shrink until it is lost in rounding; use more steps or"
          + " fewer covariates";

  private final InferenceEngine engine;
  private final Observations data;
  private final Design design;
  private final NamedTree nodes;

  /** For whole states. */
  private final TreeMStep mStep;

  /** For the lasting part of the states, which without shocks is all of them. */
  private final TreeMStep lasting;

  private final Inference inference;
  private final TreeStructure structure;
  private final List<Progress> trace = new ArrayList<>();

  /** The start, and the parameters of each iteration that raised the objective. */
  private final List<TreeParameters> improvements = new ArrayList<>();

  private double highest;

  /** Parameters, and the sufficient statistics under them. */
  private record Estimate(TreeParameters parameters, TreeStatistics sums) {}

  public TreeEm(InferenceEngine engine, TreeData given, TreeStructure structure, Design design) {
    this.engine = engine;
    this.design = design;
    nodes = given.nodes();
    data = design.observations(given);
    this.structure = structure;
    mStep = new TreeMStep(data);
    lasting = design.shocks() ? new TreeMStep(design.withShocks(false).observations(given)) : mStep;
    TreeParameters start = lasting.start(structure.memory(), lasting.pooled(design.coefficients()));
    improvements.add(design.shocks() ? Shocks.around(start).joined() : start);
    inference = engine.inference(data);
  }

  /** What EM learned, and how it went. */
  public record Result(
      Design design,
      TreeParameters parameters,
      TreePosterior posterior,
      List<Progress> trace,
      StopReason stop,
      List<String> warnings) {}

  /** Runs EM, and infers the states under the best parameters. The restart labels its progress. */
  public Result run(Stopping rule, int restart) {
    StopReason stop;
    String fall = "the objective fell";
    try {
      stop = climb(rule, restart);
    } catch (ArithmeticException e) {
      if (trace.isEmpty()) {
        throw e;
      }
      // Where the likelihood has no maximum, EM goes on until rounding defeats it.
      stop = StopReason.BOUND_FELL;
      fall = COLLAPSED;
    }

    // Parameters on the edge of collapse can pass EM's loose E-step and fail the final, tight one.
    // Earlier ones are further from that edge, so go back in growing strides until some pass.
    for (int back = 0; ; back = 2 * back + 1) {
      int index = Math.max(0, improvements.size() - 1 - back);
      TreeParameters best = improvements.get(index);
      try {
        TreePosterior states = new TreePosterior(engine, nodes, data, inference, design, best);
        return new Result(design, best, states, trace, stop, warnings(stop, fall, states));
      } catch (ArithmeticException e) {
        if (index == 0) {
          throw e;
        }
        stop = StopReason.BOUND_FELL;
        fall = COLLAPSED;
      }
    }
  }

  private StopReason climb(Stopping rule, int restart) {
    Loop.Iterate<Estimate> start = expect(improvements.get(0));
    highest = start.objective();
    Stopping recording = rule.withListener(rule.listener().andThen(trace::add));
    return new Loop(recording, restart, true)
        .run(start, last -> expect(maximise(last)), this::keepIfBest)
        .stop();
  }

  private Loop.Iterate<Estimate> expect(TreeParameters parameters) {
    TreeStatistics sums = inference.expect(parameters, TOLERANCE);
    double count = (double) mStep.responses();
    double allowance =
        engine.method() == Method.FACTORIAL
            ? BETHE_SLACK * count
            : Loop.ROUNDING * (Math.abs(highest) + count);
    return new Loop.Iterate<>(
        new Estimate(parameters, sums), mStep.objective(parameters, sums), allowance, count);
  }

  private TreeParameters maximise(Estimate last) {
    if (!design.shocks()) {
      return maximiseLasting(last.sums(), last.parameters());
    }
    TreeParameters current = Shocks.of(last.parameters()).lasting();
    return Shocks.maximising(last.sums(), data, sums -> maximiseLasting(sums, current)).joined();
  }

  private TreeParameters maximiseLasting(TreeStatistics sums, TreeParameters current) {
    TreeParameters full = lasting.maximising(sums, structure.memory());
    return structure.fullTop() ? full : lasting.preferringDiagonalTop(sums, current, full);
  }

  private void keepIfBest(Loop.Iterate<Estimate> next) {
    if (next.objective() >= highest) {
      improvements.add(next.state().parameters());
      highest = next.objective();
    }
  }

  private List<String> warnings(StopReason stop, String fall, TreePosterior states) {
    List<String> warnings = new ArrayList<>();
    if (stop == StopReason.BOUND_FELL) {
      warnings.add(
          "EM stopped after %s iterations, and keeps the best that it can use: %s"
              .formatted(trace.size(), fall));
    }
    int d = design.dimension();
    // For each level: A, Σ, and the first state's mean and covariance.
    long parameters = (long) data.tree().levels() * (2 * d * d + 2 * d);
    if (mStep.responses() < 3 * parameters || data.steps() < 4 * d) {
      warnings.add(
          "%s responses in %s steps are few for %s parameters, so the error bars may be too narrow"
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
          "%s series, first '%s', had no response in training; their forecasts start from their group's"
              .formatted(empty.size(), empty.get(0)));
    }
    return warnings;
  }
}
