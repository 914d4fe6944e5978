package fastlssm.internal.hierarchy;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The M-step, EM's objective and its start. The first two see only the sufficient statistics. */
public final class TreeMStep {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private final Observations data;
  private final int d;
  private final long responses;

  /** Prepares for some data. */
  public TreeMStep(Observations data) {
    this.data = data;
    d = data.d();
    responses = Arrays.stream(data.responses()).filter(y -> !Double.isNaN(y)).count();
  }

  /** Returns the number of responses. */
  public long responses() {
    return responses;
  }

  /** Returns ⟨log p(y, states)⟩ plus the entropy. */
  public double objective(TreeParameters parameters, TreeStatistics sums) {
    double total =
        sums.entropy()
            - 0.5
                * ((double) responses * (LOG_TWO_PI + Math.log(parameters.noise()))
                    + sums.squaredErrors() / parameters.noise());
    for (int l = 0; l < data.tree().levels(); l++) {
      Dynamics level = parameters.levels().get(l);
      TreeStatistics.Level s = sums.levels().get(l);
      double nodes = data.tree().size(l);
      total +=
          gaussian(level.initialCovariance(), nodes, scatter(s, nodes, level.initialMean()), l);
      total +=
          gaussian(
              level.noise(), nodes * (data.steps() - 1), innovations(s, level.transition()), l);
    }
    return total;
  }

  private double gaussian(double[] covariance, double count, double[] scatter, int level) {
    Cholesky factor = definite(covariance, level);
    return -0.5
        * (count * (d * LOG_TWO_PI + factor.logDeterminant())
            + Matrices.dot(factor.inverse(), scatter));
  }

  /** Returns Σ ⟨(θ − mean)(θ − mean)ᵀ⟩ at the first step. */
  private double[] scatter(TreeStatistics.Level s, double nodes, double[] mean) {
    double[] mixed = Matrices.symmetrised(d, Matrices.outer(s.first(), mean));
    return Matrices.symmetrised(
        d,
        Matrices.plus(
            Matrices.plus(s.firstSecond(), -2, mixed), nodes, Matrices.outer(mean, mean)));
  }

  /** Returns Σ ⟨(u − Av)(u − Av)ᵀ⟩. */
  private double[] innovations(TreeStatistics.Level s, double[] a) {
    double[] mixed = Matrices.multiply(d, a, Matrices.transpose(d, s.uv()));
    return Matrices.symmetrised(
        d, Matrices.plus(Matrices.plus(s.uu(), -2, mixed), 1, Matrices.congruence(d, a, s.vv())));
  }

  /**
   * Returns the best parameters: a regression of u on v for each level, or A = 0 without memory.
   */
  public TreeParameters maximising(TreeStatistics sums, boolean memory) {
    List<Dynamics> levels = new ArrayList<>();
    for (int l = 0; l < data.tree().levels(); l++) {
      TreeStatistics.Level s = sums.levels().get(l);
      double[] a = l == 0 || memory ? regression(s, l) : new double[d * d];
      levels.add(maximising(s, l, a));
    }
    if (!(sums.squaredErrors() > 0)) {
      throw new ArithmeticException(
          "the covariates explain the response exactly, so its noise is lost in rounding");
    }
    return new TreeParameters(levels, sums.squaredErrors() / (double) responses);
  }

  private double[] regression(TreeStatistics.Level s, int level) {
    return Matrices.multiply(d, s.uv(), definite(s.vv(), level).inverse());
  }

  /**
   * Returns the best parameters with a diagonal G, unless the full G gains more than the Bayesian
   * information criterion asks. Once G is full it stays so, and thus the objective never falls.
   *
   * @param current the parameters that the sums were taken under
   * @param best what {@link #maximising} returned
   */
  public TreeParameters preferringDiagonalTop(
      TreeStatistics sums, TreeParameters current, TreeParameters best) {
    Dynamics top = current.levels().get(0);
    if (IntStream.range(0, d * d).anyMatch(p -> p % (d + 1) != 0 && top.transition()[p] != 0)) {
      return best;
    }
    // Generalised least squares under the current Σ: (W ∘ VV) g = diag(W UV).
    TreeStatistics.Level s = sums.levels().get(0);
    double[] w = definite(top.noise(), 0).inverse();
    double[] gram = new double[d * d];
    Arrays.setAll(gram, p -> w[p] * s.vv()[p]);
    double[] weighted = Matrices.multiply(d, w, s.uv());
    double[] g =
        definite(gram, 0)
            .solve(IntStream.range(0, d).mapToDouble(j -> weighted[j * (d + 1)]).toArray());
    double[] diagonal = new double[d * d];
    Arrays.setAll(diagonal, p -> p % (d + 1) == 0 ? g[p / d] : 0);
    List<Dynamics> levels = new ArrayList<>(best.levels());
    levels.set(0, maximising(s, 0, diagonal));
    TreeParameters restricted = new TreeParameters(levels, best.noise());
    double penalty = 0.5 * d * (d - 1) * Math.log(data.steps());
    return objective(best, sums) - objective(restricted, sums) > penalty ? best : restricted;
  }

  private Dynamics maximising(TreeStatistics.Level s, int l, double[] a) {
    double nodes = data.tree().size(l);
    double[] mean = Matrices.scaled(1 / nodes, s.first());
    Dynamics level =
        new Dynamics(
            a,
            Matrices.scaled(1 / (nodes * (data.steps() - 1)), innovations(s, a)),
            mean,
            Matrices.scaled(1 / nodes, scatter(s, nodes, mean)));
    definite(level.noise(), l);
    definite(level.initialCovariance(), l);
    return level;
  }

  /**
   * One least-squares fit of all the responses.
   *
   * @param coefficients its solution
   * @param spread a covariance of states that adds the fit's error variance to a response
   * @param variance that error variance
   */
  public record Pooled(double[] coefficients, double[] spread, double variance) {}

  /** Returns the pooled fit, and refuses covariates that leave it undetermined or exact. */
  public Pooled pooled(List<String> covariateNames) {
    if (data.steps() < 2 || responses <= d) {
      throw new IllegalArgumentException(
          "learning needs at least 2 steps and %s responses, but there are %s and %s"
              .formatted(d + 1, data.steps(), responses));
    }
    double[] gram = new double[d * d];
    double[] weighted = new double[d];
    double squares = 0;
    double[] x = data.covariates();
    for (int cell = 0; cell < data.responses().length; cell++) {
      double y = data.responses()[cell];
      for (int i = 0; i < d && !Double.isNaN(y); i++) {
        weighted[i] += y * x[cell * d + i];
        for (int j = 0; j < d; j++) {
          gram[i * d + j] += x[cell * d + i] * x[cell * d + j];
        }
      }
      squares += Gaps.orZero(y * y);
    }
    Cholesky factor = independent(gram, covariateNames);
    double[] pooled = factor.solve(weighted);
    double variance = (squares - Matrices.dot(pooled, weighted)) / (double) responses;
    if (!(variance > 1e-13 * squares / (double) responses)) {
      throw new IllegalArgumentException(
          "the response is constant, or the covariates explain it exactly, so there is no noise to"
              + " model");
    }
    return new Pooled(
        pooled, Matrices.scaled(variance * (double) responses / d, factor.inverse()), variance);
  }

  /** Returns a start around the pooled fit, on the scale of the data. */
  public TreeParameters start(boolean memory, Pooled pooled) {
    double[] unit = pooled.spread();
    List<Dynamics> levels = new ArrayList<>();
    for (int l = 0; l < data.tree().levels(); l++) {
      levels.add(
          new Dynamics(
              Matrices.identity(d, l == 0 ? 1 : memory ? 0.7 : 0),
              Matrices.scaled(l == 0 ? 0.05 : 0.15, unit),
              pooled.coefficients(),
              unit));
    }
    return new TreeParameters(levels, pooled.variance() / 2);
  }

  /** Names the first covariate that those before it determine. */
  private Cholesky independent(double[] gram, List<String> names) {
    for (int k = 1; k <= d; k++) {
      int size = k;
      double[] corner = new double[k * k];
      Arrays.setAll(corner, p -> gram[p / size * d + p % size]);
      int last = k * k - 1;
      if (Cholesky.of(k, corner)
          .filter(f -> f.lower()[last] * f.lower()[last] > 1e-10 * corner[last])
          .isEmpty()) {
        throw new IllegalArgumentException(
            "covariate '"
                + names.get(k - 1)
                + "' is constant or follows from the others in the training steps; leave it out");
      }
    }
    return Cholesky.of(d, gram).orElseThrow();
  }

  private Cholesky definite(double[] matrix, int level) {
    return Cholesky.of(d, matrix)
        .orElseThrow(
            () ->
                new ArithmeticException(
                    "a covariance of level "
                        + level
                        + " has collapsed; use fewer iterations or covariates"));
  }
}
