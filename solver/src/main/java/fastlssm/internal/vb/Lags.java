package fastlssm.internal.vb;

import fastlssm.internal.Gamma;
import fastlssm.kernels.internal.masked.LagSums;
import java.io.Serializable;

/**
 * The further sums of a series whose residual r is an AR(1) process. Its squared shocks add up to
 * Q(φ) = Q₀ − φQ₁ + φ²Q₂, where Q₀ = Σ ⟨r²⟩ is the squared error of the ordinary sums.
 *
 * @param starts the number of readings that do not directly follow another
 * @param linear the sums whose squared error is Q₁; their count is unused
 * @param quadratic the sums whose squared error is Q₂; their count is unused
 */
public record Lags(long starts, Moments.Series linear, Moments.Series quadratic)
    implements Serializable {
  /** The halvings that narrow the range of φ to the precision of a double. */
  private static final int BISECTIONS = 52;

  static Lags of(LagSums sums) {
    return new Lags(sums.starts(), series(sums.linear()), series(sums.quadratic()));
  }

  private static Moments.Series series(LagSums.Form form) {
    return new Moments.Series(0, form.squares(), form.weighted(), form.second());
  }

  /** Returns the sums over the sequences of both. */
  Lags plus(Lags other) {
    return new Lags(
        starts + other.starts, linear.plus(1, other.linear), quadratic.plus(1, other.quadratic));
  }

  /** Returns the sums of the states R x. */
  Lags rotated(double[] r) {
    return new Lags(starts, linear.rotated(r), quadratic.rotated(r));
  }

  /** Returns the sums whose squared error is Q(φ), given the ordinary ones. */
  Moments.Series whitened(Moments.Series plain, double phi) {
    return plain.plus(-phi, linear).plus(phi * phi, quadratic);
  }

  /** Returns Q(φ), given Q₀. */
  double squaredShocks(double plain, GaussianRows loading, double phi) {
    return plain + phi * (phi * quadratic.squaredError(loading) - linear.squaredError(loading));
  }

  /** Returns what the bound loses because a start has the stationary variance, not the shock's. */
  double startsTerm(double phi) {
    return 0.5 * (double) starts * Math.log1p(-phi * phi);
  }

  /**
   * Returns a φ that maximises the bound when q(τ) follows it, and is never worse than the current
   * one. Without two consecutive readings the data say nothing of φ, and it stays as it is.
   *
   * @param prior p(τ)
   */
  double bestPersistence(Moments.Series plain, GaussianRows loading, Gamma prior, double current) {
    if (starts == plain.count()) {
      return current;
    }
    Gamma white = prior.given((double) plain.count(), plain.squaredError(loading));
    double slope = linear.squaredError(loading) / 2;
    double curvature = quadratic.squaredError(loading) / 2;
    Profile profile = new Profile(this, white, slope, curvature);
    double low = 0;
    double high = Parameters.MAX_PERSISTENCE;
    if (profile.rises(high)) {
      low = high;
    }
    for (int i = 0; i < BISECTIONS && low < high; i++) {
      double middle = (low + high) / 2;
      if (profile.rises(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return profile.at(low) >= profile.at(current) ? low : current;
  }

  /** The bound as a function of φ, where q(τ) has the rate b(φ) = b(0) − slope φ + curvature φ². */
  private record Profile(Lags lags, Gamma white, double slope, double curvature) {
    double rate(double phi) {
      return white.rate() + phi * (phi * curvature - slope);
    }

    double at(double phi) {
      return lags.startsTerm(phi) - white.shape() * Math.log(rate(phi));
    }

    /** Returns whether the derivative, multiplied by the positive (1 − φ²) b(φ), is positive. */
    boolean rises(double phi) {
      return white.shape() * (slope - 2 * phi * curvature) * (1 - phi * phi)
          > (double) lags.starts * phi * rate(phi);
    }
  }
}
