package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.masked.MaskedTerms;
import fastlssm.kernels.internal.masked.MaskedTerms.Role;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The update of q(X): states Ψ and v in the smoother's terms, and reads its sums as moments. */
public final class States {
  private final MaskedSmoother smoother;
  private final Prior prior;
  private final int d;
  private final int[] lengths;
  private final long[] counts;
  private final double[] squares;

  /** Repacks the readings for the plan's back end, for the model with white noise. */
  public States(Plan plan, Prior prior, Readings readings) {
    this(plan, prior, readings, false);
  }

  /**
   * Repacks the readings for the plan's back end.
   *
   * @param joint whether to make room for {@linkplain Parameters#joint() joint} parameters too
   */
  public States(Plan plan, Prior prior, Readings readings, boolean joint) {
    this.prior = prior;
    d = prior.initialMean().length;
    lengths = readings.lengths();
    smoother = new MaskedSmoother(plan, d, readings, joint);
    counts = new long[readings.series()];
    squares = new double[readings.series()];
    for (int m = 0; m < counts.length; m++) {
      counts[m] = smoother.count(m);
      squares[m] = smoother.squares(m);
      if (Double.isInfinite(squares[m])) {
        throw Breakdown.inSeries(m, "the sum of its squares overflows");
      }
    }
  }

  private States(States shared, Prior prior) {
    this.prior = prior;
    smoother = shared.smoother;
    d = shared.d;
    lengths = shared.lengths;
    counts = shared.counts;
    squares = shared.squares;
  }

  /** Returns a view with another prior. It shares this workspace, so use one at a time. */
  public States withPrior(Prior other) {
    if (other.initialMean().length != d) {
      throw new IllegalArgumentException(
          "the prior has " + other.initialMean().length + " dimensions, and the states " + d);
    }
    return new States(this, other);
  }

  /** Returns the kernel underneath. */
  public MaskedSmoother smoother() {
    return smoother;
  }

  /** Returns the number of readings of each series. */
  public long[] counts() {
    return counts.clone();
  }

  /** Returns the mean square of each series' readings. */
  public double[] meanSquares() {
    return IntStream.range(0, counts.length)
        .mapToDouble(m -> squares[m] / (double) counts[m])
        .toArray();
  }

  /** Updates q(X), and returns its sums. */
  public Moments smooth(Parameters q) {
    MaskedTerms terms = load(q);
    MaskedSmoother.Sums sums;
    try {
      sums = smoother.sums();
    } catch (NotPositiveDefiniteException e) {
      throw located(e);
    }
    List<Moments.Series> series = new ArrayList<>(counts.length);
    for (int m = 0; m < counts.length; m++) {
      series.add(new Moments.Series(counts[m], squares[m], sums.weighted()[m], sums.second()[m]));
    }
    return new Moments(
        lengths.length,
        MaskedSmoother.states(lengths) - lengths.length,
        sums.weighted()[terms.term(Role.INITIAL)],
        sums.second()[terms.term(Role.INITIAL)],
        sums.second()[terms.term(Role.PREDECESSOR)],
        sums.second()[terms.term(Role.SUCCESSOR)],
        sums.cross(),
        sums.logDeterminant(),
        series,
        sums.lags().stream().map(Lags::of).toList());
  }

  /** Updates q(X), and returns each state's mean and packed covariance, initial states included. */
  public Marginals marginals(Parameters q) {
    return marginals(q, null);
  }

  /** The same, and writes each Σ[n,n+1] to {@code crosses} if that is not null. */
  public Marginals marginals(Parameters q, double @Nullable [] crosses) {
    int states = (int) MaskedSmoother.states(lengths);
    double[] means = new double[states * d];
    double[] covariances = new double[states * Packed.size(d)];
    load(q);
    try {
      smoother.states(new ChainResult(means, covariances, true, crosses));
    } catch (NotPositiveDefiniteException e) {
      throw located(e);
    }
    return new Marginals(d, means, covariances);
  }

  private MaskedTerms load(Parameters q) {
    MaskedTerms terms = smoother.terms();
    double[] block = new double[d * d];
    double[] vector = new double[d];
    for (int m = 0; m < counts.length; m++) {
      double tau = q.noise().get(m).mean();
      GaussianRows c = q.loadings().get(m);
      Arrays.fill(block, 0);
      c.addGram(tau, block);
      for (int j = 0; j != d; j++) {
        vector[j] = tau * c.mean()[j];
      }
      terms.set(m, block, vector);
    }
    terms.setPersistence(q.persistence());
    double[] lambda = prior.initialPrecision();
    terms.setChain(
        lambda,
        Matrices.apply(lambda, prior.initialMean()),
        q.dynamics().mean(),
        q.dynamics().gram());
    return terms;
  }

  private Breakdown located(NotPositiveDefiniteException e) {
    int position = e.step();
    int sequence = 0;
    while (sequence + 1 < lengths.length && position > lengths[sequence]) {
      position -= lengths[sequence++] + 1;
    }
    String place = lengths.length > 1 ? " of sequence " + sequence : "";
    return Breakdown.overall(
        "the states' precision is not positive definite at step "
            + Math.max(0, position - 1)
            + place);
  }
}
