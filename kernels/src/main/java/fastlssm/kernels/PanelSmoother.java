package fastlssm.kernels;

import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.masked.MaskedTerms;
import fastlssm.kernels.internal.masked.MaskedTerms.Role;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.memory.Arguments;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The smoother for gappy readings, fused with the sums that an iteration needs. It is a reusable
 * workspace for one set of readings. It is not thread-safe; separate smoothers are independent.
 * After an error it can be used again.
 */
public final class PanelSmoother {
  private final int d;
  private final int series;
  private final int[] lengths;
  private final MaskedSmoother smoother;

  /**
   * Copies the readings into the workspace.
   *
   * @param dimension D, the number of latent dimensions
   * @param series M, the number of readings in a step
   * @param lengths the number of steps in each sequence; they add up to N
   * @param readings the sequences end to end, step by step, with NaN for a gap: N·M doubles
   * @param execution the back end and the most threads to run on
   * @throws IllegalArgumentException if a size is below 1, the lengths disagree, or a reading is
   *     infinite
   * @throws JobTooLargeException if it cannot fit
   */
  public PanelSmoother(
      int dimension, int series, int[] lengths, double[] readings, Execution execution) {
    d = dimension;
    this.series = series;
    this.lengths = lengths.clone();
    if (d < 1 || series < 1 || Arrays.stream(lengths).min().orElse(0) < 1) {
      throw new IllegalArgumentException(
          "the dimension, the series and the length of each sequence must be at least 1, not %s, %s and %s"
              .formatted(d, series, Arrays.stream(lengths).min().orElse(0)));
    }
    long states = MaskedSmoother.states(lengths);
    Arguments.length("readings", readings, (states - lengths.length) * series);
    for (int i = 0; i < readings.length; i++) {
      if (Double.isInfinite(readings[i] * readings[i])) {
        throw new IllegalArgumentException(
            "the reading of series "
                + i % series
                + " at step "
                + i / series
                + " is "
                + readings[i]
                + ", whose square is infinite");
      }
    }
    Plan plan = Planner.plan(execution, new Planner.Job(states, d, series, Planner.UNBOUNDED));
    smoother = new MaskedSmoother(plan, d, new Rows(series, this.lengths, readings));
  }

  /** Returns the back end that runs; never {@code AUTO}. */
  public Backend backend() {
    return smoother.plan().arithmetic().backend();
  }

  /** Returns the number of threads that run. */
  public int threads() {
    return smoother.plan().threads();
  }

  /**
   * Updates q(X), and returns its sums. What it allocates does not grow with N.
   *
   * @param parameters of this smoother's D and M
   * @throws IllegalArgumentException if an array has the wrong length, or is not finite
   * @throws NotPositiveDefiniteException if Ψ is not positive definite. Its step counts each
   *     sequence's x₀ too
   */
  public SufficientStatistics smooth(ExpectedParameters parameters) {
    MaskedTerms terms = load(parameters);
    MaskedSmoother.Sums sums = smoother.sums();
    return new SufficientStatistics(
        lengths.length,
        MaskedSmoother.states(lengths) - lengths.length,
        IntStream.range(0, series).mapToLong(smoother::count).toArray(),
        IntStream.range(0, series).mapToDouble(smoother::squares).toArray(),
        ofSeries(sums.weighted()),
        ofSeries(sums.second()),
        sums.weighted()[terms.term(Role.INITIAL)],
        sums.second()[terms.term(Role.INITIAL)],
        sums.second()[terms.term(Role.PREDECESSOR)],
        sums.second()[terms.term(Role.SUCCESSOR)],
        sums.cross(),
        sums.logDeterminant());
  }

  /**
   * Updates q(X), and writes each state's moments. Each sequence starts with its x₀, so S sequences
   * have N + S states.
   *
   * @param parameters as for {@link #smooth}
   * @param means takes ⟨xₙ⟩: (N + S)·D doubles
   * @param covariances takes each covariance, row-major: (N + S)·D·D doubles; or null to skip them
   */
  @SuppressWarnings({"exports", "ReferenceEquality"}) // Callers do not need JSpecify.
  public void states(
      ExpectedParameters parameters, double[] means, double @Nullable [] covariances) {
    long states = MaskedSmoother.states(lengths);
    Arguments.length("means", Objects.requireNonNull(means, "means"), states * d);
    Arguments.length("covariances", covariances, states * d * d);
    if (means == covariances) {
      throw new IllegalArgumentException("each result needs an array of its own");
    }
    load(parameters);
    smoother.states(new ChainResult(means, covariances, false, null));
  }

  private MaskedTerms load(ExpectedParameters q) {
    q.check(d, series);
    MaskedTerms terms = smoother.terms();
    for (int m = 0; m < series; m++) {
      terms.set(
          m,
          Arrays.copyOfRange(q.weightedGrams(), m * d * d, (m + 1) * d * d),
          Arrays.copyOfRange(q.weightedLoadings(), m * d, (m + 1) * d));
    }
    terms.setChain(q.initialPrecision(), q.initialShift(), q.dynamics(), q.dynamicsGram());
    return terms;
  }

  private double[] ofSeries(double[][] byTerm) {
    int size = byTerm[0].length;
    double[] flat = new double[series * size];
    for (int m = 0; m < series; m++) {
      System.arraycopy(byTerm[m], 0, flat, m * size, size);
    }
    return flat;
  }

  /** The caller's array, as the smoother reads it. */
  private static final class Rows implements Readings {
    private final int series;
    private final int[] lengths;
    private final int[] starts;
    private final double[] values;

    Rows(int series, int[] lengths, double[] values) {
      this.series = series;
      this.lengths = lengths;
      this.values = values;
      starts = new int[lengths.length];
      for (int s = 1; s < starts.length; s++) {
        starts[s] = starts[s - 1] + lengths[s - 1];
      }
    }

    @Override
    public int series() {
      return series;
    }

    @Override
    public int[] lengths() {
      return lengths;
    }

    @Override
    public void read(int sequence, int step, double[] row) {
      System.arraycopy(values, (starts[sequence] + step) * series, row, 0, series);
    }
  }
}
