package fastlssm.internal.kalman;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.em.Loop;
import fastlssm.internal.em.Stopping;
import fastlssm.kalman.Parameter;
import fastlssm.kernels.Execution;
import java.util.ArrayList;
import java.util.List;

/** One run of maximum-likelihood EM. */
public final class KalmanEm {

  /** What EM learned, and how it went. The posterior holds the system. */
  public record Result(
      KalmanPosterior posterior, List<Progress> trace, StopReason stop, List<String> warnings) {}

  private final KalmanMStep mStep;
  private final Stopping rule;
  private final Execution execution;
  private final List<String> warnings = new ArrayList<>();

  /** Prepares a run. */
  public KalmanEm(KalmanMStep mStep, Stopping rule, Execution execution) {
    this.mStep = mStep;
    this.rule = rule;
    this.execution = execution;
  }

  /** Learns from the problem's system onwards. */
  public Result run(KalmanProblem problem) {
    mStep.check(problem);
    ConstantSeries constant = ConstantSeries.of(problem);
    boolean hide =
        mStep.learns(Parameter.LOADINGS)
            && mStep.learns(Parameter.OBSERVATION_NOISE)
            && constant.indices().findAny().isPresent();
    KalmanPosterior start = start(hide ? constant.hiddenFrom(problem) : problem);

    Loop.Outcome<KalmanPosterior> outcome =
        Loop.of(rule)
            .run(
                new Loop.Iterate<>(start, start.logLikelihood(), 0, 0),
                this::iterate,
                accepted -> {});
    KalmanPosterior posterior = outcome.last().state();
    if (hide) {
      posterior = constant.restoredTo(posterior, problem);
      for (int m : constant.indices().toArray()) {
        warnings.add(
            "%s is constant, so EM left it out: its rows of C and R are 0, and %s was added to its intercept d"
                .formatted(problem.series(m), constant.levels()[m]));
      }
    }
    if (outcome.stop() == StopReason.BOUND_FELL) {
      warnings.add(
          "the likelihood fell at iteration %s, so EM keeps the system before it; a series may follow exactly from the others"
              .formatted(outcome.trace().size()));
    }
    return new Result(
        posterior, List.copyOf(outcome.trace()), outcome.stop(), List.copyOf(warnings));
  }

  /** Runs the first E-step, from a better m0 or P0 if the data contradict those given. */
  private KalmanPosterior start(KalmanProblem problem) {
    KalmanPosterior given = KalmanPosterior.of(problem, execution);
    if (!DiffuseStart.isNeeded(given)) {
      return given;
    }
    boolean moveMean = mStep.learns(Parameter.INITIAL_MEAN);
    if (!moveMean && !mStep.learns(Parameter.INITIAL_COVARIANCE)) {
      warnings.add(
          "the first readings are far from m0, beyond what P0 allows, which inflates the noise;"
              + " learn m0, or give a larger P0");
      return given;
    }
    KalmanPosterior mended = KalmanPosterior.of(DiffuseStart.apply(problem, moveMean), execution);
    return mended.logLikelihood() > given.logLikelihood() ? mended : given;
  }

  private Loop.Iterate<KalmanPosterior> iterate(KalmanPosterior last) {
    KalmanProblem problem = last.problem();
    KalmanPosterior next = expect(problem.with(mStep.apply(last)));
    for (int m = 0; m < problem.system().series(); m++) {
      if (next.moments().certainReadings()[m] > last.moments().certainReadings()[m]) {
        throw new ArithmeticException(
            "the likelihood has no maximum: EM learned to predict %s exactly, from the other series or from the start; leave it out, or hold R and P0"
                .formatted(problem.series(m)));
      }
    }
    double readings = (double) problem.readingCount();

    double allowance = Loop.ROUNDING * (Math.abs(last.logLikelihood()) + readings);
    return new Loop.Iterate<>(next, next.logLikelihood(), allowance, readings);
  }

  /** Smooths under a learned system, whose failure must not be blamed on the one given. */
  private KalmanPosterior expect(KalmanProblem learned) {
    try {
      return KalmanPosterior.of(learned, execution);
    } catch (ArithmeticException e) {
      ArithmeticException failure =
          new ArithmeticException(
              "in the system that EM learned, not the one given, " + e.getMessage());
      failure.initCause(e);
      throw failure;
    }
  }
}
