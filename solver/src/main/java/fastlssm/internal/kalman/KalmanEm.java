package fastlssm.internal.kalman;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.em.Loop;
import fastlssm.internal.em.Stopping;
import fastlssm.kalman.Parameter;
import fastlssm.kernels.Execution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One run of maximum-likelihood EM. */
public final class KalmanEm {

  /** What EM learned, and how it went. Each sequence's posterior holds the system. */
  public record Result(
      List<KalmanPosterior> posteriors,
      int parameters,
      List<Progress> trace,
      StopReason stop,
      List<String> warnings) {}

  private final Unknowns unknowns;
  private final KalmanMStep mStep;
  private final Stopping rule;
  private final Execution execution;
  private final List<String> warnings = new ArrayList<>();

  /** Prepares a run. */
  public KalmanEm(Unknowns unknowns, Stopping rule, Execution execution) {
    this.unknowns = unknowns;
    mStep = new KalmanMStep(unknowns);
    this.rule = rule;
    this.execution = execution;
  }

  /** Learns from the system that the problems share onwards. */
  public Result run(List<KalmanProblem> problems) {
    mStep.check(problems);
    KalmanParameters given = problems.get(0).system();
    int parameters = unknowns.count(given) + problems.size() * given.diffuseStates().length;
    ConstantSeries constant = ConstantSeries.of(problems);
    boolean hide =
        unknowns.learnsAllOf(Parameter.LOADINGS)
            && unknowns.learnsAllOf(Parameter.OBSERVATION_NOISE)
            && constant.indices().findAny().isPresent();
    List<KalmanPosterior> start =
        start(hide ? problems.stream().map(constant::hiddenFrom).toList() : problems);
    Loop.Outcome<List<KalmanPosterior>> outcome =
        Loop.of(rule)
            .run(
                new Loop.Iterate<>(start, logLikelihood(start), 0, 0),
                this::iterate,
                accepted -> {});
    List<KalmanPosterior> posteriors = new ArrayList<>(outcome.last().state());
    if (hide) {
      for (int s = 0; s < problems.size(); s++) {
        posteriors.set(s, constant.restoredTo(posteriors.get(s), problems.get(s)));
      }
      for (int m : constant.indices().toArray()) {
        warnings.add(
            "%s is constant, so EM left it out: its rows of C and R are 0, and %s was added to its intercept d"
                .formatted(problems.get(0).series(m), constant.levels()[m]));
      }
    }
    if (outcome.stop() == StopReason.BOUND_FELL) {
      warnings.add(
          "the likelihood fell at iteration %s, so EM keeps the system before it; a series may follow exactly from the others"
              .formatted(outcome.trace().size()));
    }
    return new Result(
        List.copyOf(posteriors),
        parameters,
        List.copyOf(outcome.trace()),
        outcome.stop(),
        List.copyOf(warnings));
  }

  /** Runs the first E-step, from a better m0 or P0 if the data contradict those given. */
  private List<KalmanPosterior> start(List<KalmanProblem> problems) {
    List<KalmanPosterior> given =
        problems.stream().map(problem -> KalmanPosterior.of(problem, execution)).toList();
    Optional<KalmanPosterior> far = given.stream().filter(FarStart::isNeeded).findFirst();
    if (far.isEmpty()) {
      return given;
    }
    boolean moveMean = unknowns.learnsAllOf(Parameter.INITIAL_MEAN);
    if (!moveMean && !unknowns.learnsAllOf(Parameter.INITIAL_COVARIANCE)) {
      warnings.add(
          "the first readings are far from m0, beyond what P0 allows, which inflates the noise;"
              + " learn m0, or give a larger P0");
      return given;
    }
    List<KalmanPosterior> mended = smooth(given, FarStart.apply(far.get().problem(), moveMean));
    return logLikelihood(mended) > logLikelihood(given) ? mended : given;
  }

  private Loop.Iterate<List<KalmanPosterior>> iterate(List<KalmanPosterior> last) {
    List<KalmanPosterior> next = expect(last, mStep.apply(last));
    double readings = 0;
    for (int s = 0; s < last.size(); s++) {
      KalmanProblem problem = last.get(s).problem();
      readings += (double) problem.readingCount();
      for (int m = 0; m < problem.system().series(); m++) {
        if (next.get(s).moments().certainReadings()[m]
            > last.get(s).moments().certainReadings()[m]) {
          throw new ArithmeticException(
              "the likelihood has no maximum: EM learned to predict %s exactly, from the other series or from the start; leave it out, or hold R and P0"
                  .formatted(problem.series(m)));
        }
      }
    }
    double allowance = Loop.ROUNDING * (Math.abs(logLikelihood(last)) + readings);
    return new Loop.Iterate<>(next, logLikelihood(next), allowance, readings);
  }

  /** Smooths under a learned system, whose failure must not be blamed on the one given. */
  private List<KalmanPosterior> expect(List<KalmanPosterior> last, KalmanParameters learned) {
    try {
      return smooth(last, learned);
    } catch (ArithmeticException e) {
      ArithmeticException failure =
          new ArithmeticException(
              "in the system that EM learned, not the one given, " + e.getMessage());
      failure.initCause(e);
      throw failure;
    }
  }

  private List<KalmanPosterior> smooth(List<KalmanPosterior> last, KalmanParameters system) {
    return last.stream()
        .map(one -> KalmanPosterior.of(one.problem().with(system), execution))
        .toList();
  }

  private static double logLikelihood(List<KalmanPosterior> sequences) {
    return sequences.stream().mapToDouble(KalmanPosterior::logLikelihood).sum();
  }
}
