package fastlssm.internal.hierarchy;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.hierarchy.Method;
import fastlssm.internal.em.Stopping;
import fastlssm.kernels.Execution;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Fits the model with shocks or the one without. Unless told which, it fits both, and keeps the
 * shocks if they gain what the Bayesian information criterion asks.
 *
 * @param method as the caller asked
 * @param execution what the fits run on
 * @param structure what the caller has settled
 * @param rule when each run of EM stops
 * @param data the training steps
 */
public record TreeSelection(
    Method method, Execution execution, TreeStructure structure, Stopping rule, TreeData data) {

  /** Returns the chosen fit, given the design of the model without shocks. */
  public TreeEm.Result fit(Design design) {
    Boolean shocks = structure.shocks();
    if (!structure.memory() && Objects.requireNonNullElse(shocks, false)) {
      throw new IllegalArgumentException(
          "without memory every deviation is a shock already; ask for shocks or for no memory");
    }
    if (shocks != null || !structure.memory()) {
      return run(method, design.withShocks(shocks != null && shocks), rule, 1);
    }
    TreeEm.Result plain = run(method, design, rule, 1);
    // Data that cannot determine the smaller model cannot determine the larger one.
    if (plain.stop() == StopReason.CANCELLED || plain.stop() == StopReason.BOUND_FELL) {
      return plain;
    }
    try {
      return challenge(plain, design.withShocks(true));
    } catch (ArithmeticException e) {
      return amended(plain, plain.stop(), "shocks could not be learned: " + e.getMessage());
    }
  }

  private TreeEm.Result challenge(TreeEm.Result plain, Design design) {
    Tree tree = data.nodes().tree();
    double target = plain.posterior().objective + penalty(tree, design.dimension());
    // Exact inference on doubled states costs eight times as much, so a large tree gets it only
    // once the shocks have won by the factorial method.
    Method trial = method == Method.EXACT ? Method.AUTO : method;
    Chase chase = new Chase(target, rule.iterations());
    TreeEm.Result rival =
        run(
            trial,
            design,
            rule.withListener(rule.listener().andThen(chase))
                .withCancellation(() -> chase.hopeless || rule.cancelled()),
            2);
    boolean cancelled = rival.stop() == StopReason.CANCELLED && !chase.hopeless;
    if (rival.posterior().objective <= target) {
      return cancelled ? amended(plain, StopReason.CANCELLED) : plain;
    }
    if (method != Method.EXACT || rival.posterior().engine.method() == Method.EXACT) {
      return rival;
    }
    if (cancelled) {
      return amended(plain, StopReason.CANCELLED);
    }
    return InferenceEngine.allowsExact(tree, design.width())
        ? run(method, design, rule, 3)
        : amended(
            plain,
            plain.stop(),
            "shocks would fit better, but make the state too large for exact inference");
  }

  /** Each level below the top adds a symmetric Ω, which all its nodes' steps inform. */
  private double penalty(Tree tree, int d) {
    double total = 0;
    for (int l = 1; l < tree.levels(); l++) {
      total += 0.25 * d * (d + 1) * Math.log((double) tree.size(l) * data.responses().steps());
    }
    return total;
  }

  private TreeEm.Result run(Method asked, Design design, Stopping stopping, int start) {
    InferenceEngine engine =
        InferenceEngine.of(
            asked,
            execution,
            data.nodes().tree(),
            design.width(),
            data.responses().steps(),
            rule.iterations());
    return new TreeEm(engine, data, structure, design).run(stopping, start);
  }

  private static TreeEm.Result amended(TreeEm.Result fit, StopReason stop, String... warnings) {
    List<String> all = Stream.concat(fit.warnings().stream(), Stream.of(warnings)).toList();
    return new TreeEm.Result(
        fit.design(), fit.parameters(), fit.posterior(), fit.trace(), stop, all);
  }

  /** Watches a run of EM, whose gains mostly shrink, for the point where it cannot catch up. */
  private static final class Chase implements Consumer<Progress> {
    private static final int WINDOW = 10;

    private final double target;
    private final int limit;
    private final Deque<Double> bounds = new ArrayDeque<>();
    private boolean hopeless;

    Chase(double target, int limit) {
      this.target = target;
      this.limit = limit;
    }

    @Override
    public void accept(Progress progress) {
      bounds.addLast(progress.bound());
      if (bounds.size() > WINDOW) {
        double pace = Math.max(0, progress.bound() - bounds.removeFirst()) / WINDOW;
        hopeless = progress.bound() + pace * (limit - progress.iteration()) < target;
      }
    }
  }
}
