package fastlssm.bench;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.json.Json;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import jdplus.dfm.base.core.DynamicFactorModel;
import jdplus.dfm.base.core.MeasurementDescriptor;
import jdplus.toolkit.base.core.ssf.StateStorage;
import org.ejml.simple.SimpleMatrix;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** JDemetra+'s times, and its answers beside ours, as JSON for {@code peers/compare.py}. */
@Command(name = "jdemetra-side", hidden = true)
final class JdemetraSide implements Callable<Integer> {
  private static final int D = 10;
  private static final int SAMPLE_EVERY = 97;
  private static final int WARM_UP_STEPS = 5000;

  /** The precision that holds our initial state at 0, to rounding. */
  private static final double CERTAIN = 1e16;

  @Option(names = "--steps")
  int steps;

  /** For each quantity, JDemetra+'s values and then ours. */
  private final Map<String, List<double[]>> answers = new LinkedHashMap<>();

  private record Run<T>(T result, double seconds) {
    static <T> Run<T> of(Supplier<T> work) {
      System.gc();
      long began = System.nanoTime();
      T result = work.get();
      return new Run<>(result, (System.nanoTime() - began) / 1e9);
    }
  }

  @Override
  public Integer call() throws IOException {
    Json.write(System.out, measure());
    return 0;
  }

  Map<String, List<double[]>> answers() {
    return answers;
  }

  Map<String, Object> measure() {
    Workload workload = new Workload(D, steps);
    KnownSystem system = KnownSystem.of(workload);
    Gamma unused = workload.prior.noise();
    Prior prior =
        new Prior(unused, unused, unused, 0, new double[D], Matrices.identity(D, CERTAIN));
    States states = new States(workload.plan(Backend.AUTO, 2), prior, workload);

    Jdemetra brief = new Jdemetra(system, Math.min(steps, WARM_UP_STEPS));
    brief.smooth();
    brief.learn(2);
    Jdemetra peer = new Jdemetra(system, steps);
    Marginals ours = states.marginals(system.parameters());
    double pass = Math.min(smooth(peer, ours), smooth(peer, ours));
    Run<DynamicFactorModel> start = Run.of(() -> peer.learn(0));
    Run<DynamicFactorModel> next = Run.of(() -> peer.learn(1));
    compareSteps(next.result, states.smooth(observing(system.parameters(), start.result)));
    return Map.of(
        "java",
        Runtime.version().feature(),
        "pass",
        pass,
        "iteration",
        next.seconds - start.seconds,
        "answers",
        answers);
  }

  /** Compares the states, and returns the seconds of the peer's pass. */
  private double smooth(Jdemetra peer, Marginals ours) {
    Run<StateStorage> run = Run.of(peer::smooth);
    int count = (steps + SAMPLE_EVERY - 1) / SAMPLE_EVERY;
    put(
        "means",
        count,
        i -> peer.mean(run.result, i * SAMPLE_EVERY),
        i -> ours.mean(i * SAMPLE_EVERY + 1));
    put(
        "covariances",
        count,
        i -> peer.covariance(run.result, i * SAMPLE_EVERY),
        i -> ours.covariance(i * SAMPLE_EVERY + 1));
    return run.seconds;
  }

  /** Returns q with the loadings and the noise of a model that has the same dynamics. */
  private static Parameters observing(Parameters q, DynamicFactorModel model) {
    List<MeasurementDescriptor> rows = model.getMeasurements();
    return new Parameters(
        rows.stream()
            .map(row -> row.getCoefficient().toArray())
            .map(c -> new GaussianRows(D, c, new double[D * D], Double.NEGATIVE_INFINITY))
            .toList(),
        q.loadingsRelevance(),
        q.dynamics(),
        q.dynamicsRelevance(),
        rows.stream().map(row -> new Gamma(1, row.getVariance())).toList());
  }

  /** Our own updates have priors, so this takes the maximum-likelihood step from our sums. */
  private void compareSteps(DynamicFactorModel theirs, Moments sums) {
    SimpleMatrix cross = square(sums.cross());
    SimpleMatrix dynamics = square(sums.before()).solve(cross).transpose();
    SimpleMatrix shocks = square(sums.after()).minus(dynamics.mult(cross)).divide(steps);
    SimpleMatrix scale = shocks.diag().elementPower(0.5).diag();
    SimpleMatrix scaled = scale.solve(dynamics.mult(scale));
    put(
        "dynamics after EM",
        D,
        i -> theirs.getVar().getCoefficients().row(i).toArray(),
        i -> scaled.getRow(i).getDDRM().getData());
    List<MeasurementDescriptor> rows = theirs.getMeasurements();
    put(
        "loadings after EM",
        rows.size(),
        m -> rows.get(m).getCoefficient().toArray(),
        m -> scale.mult(loadings(sums.series().get(m))).getDDRM().getData());
    put(
        "noise after EM",
        rows.size(),
        m -> new double[] {rows.get(m).getVariance()},
        m -> new double[] {noise(sums.series().get(m))});
  }

  private static SimpleMatrix loadings(Moments.Series sums) {
    return square(sums.second()).solve(new SimpleMatrix(sums.weighted()));
  }

  private static double noise(Moments.Series sums) {
    return (sums.squares() - loadings(sums).dot(new SimpleMatrix(sums.weighted()))) / sums.count();
  }

  private static SimpleMatrix square(double[] rows) {
    return new SimpleMatrix(D, D, true, rows);
  }

  private void put(
      String name, int rows, IntFunction<double[]> theirs, IntFunction<double[]> ours) {
    answers.put(name, List.of(joined(rows, theirs), joined(rows, ours)));
  }

  private static double[] joined(int rows, IntFunction<double[]> row) {
    return IntStream.range(0, rows).mapToObj(row).flatMapToDouble(Arrays::stream).toArray();
  }
}
