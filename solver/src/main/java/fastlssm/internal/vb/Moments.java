package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * All that the updates, the rotation and the bound need of q(X). Sums from separate sequences add.
 *
 * @param sequences the number of sequences
 * @param steps their total length
 * @param initialMean Σ ⟨x₀⟩
 * @param initialSecond X₀ = Σ ⟨x₀x₀ᵀ⟩
 * @param before S₀₀ = Σ ⟨xₙ₋₁xₙ₋₁ᵀ⟩
 * @param after S₁₁ = Σ ⟨xₙxₙᵀ⟩
 * @param cross S₀₁ = Σ ⟨xₙ₋₁xₙᵀ⟩
 * @param logDeterminant log det Ψ
 * @param series the sums over each series' readings
 * @param lags each series' further sums in the joint model; empty in the one with white noise
 */
public record Moments(
    long sequences,
    long steps,
    double[] initialMean,
    double[] initialSecond,
    double[] before,
    double[] after,
    double[] cross,
    double logDeterminant,
    List<Series> series,
    List<Lags> lags)
    implements Serializable {

  /**
   * Sums over the steps at which one series is observed.
   *
   * @param count how many there are
   * @param squares Σ y²
   * @param weighted Σ y⟨x⟩
   * @param second Σ ⟨xxᵀ⟩
   */
  public record Series(long count, double squares, double[] weighted, double[] second)
      implements Serializable {
    /** Returns Σ ⟨(y − cᵀx)²⟩. */
    double squaredError(GaussianRows loading) {
      double[] c = loading.mean();
      double[] spread = loading.covariance();
      int d = c.length;
      double sum = 0;
      for (int i = 0; i < d; i++) {
        double known = 0;
        double unknown = 0;
        for (int j = 0, p = i * d; j != i; j++, p++) {
          known += c[j] * second[p];
          unknown += spread[p] * second[p];
        }
        double diagonal = (spread[i * d + i] + c[i] * c[i]) * second[i * d + i];
        sum += diagonal + 2 * (unknown + c[i] * (known - weighted[i]));
      }
      return squares + sum;
    }

    /** Returns these sums plus a multiple of others, with the same count. */
    Series plus(double factor, Series other) {
      return new Series(
          count,
          squares + factor * other.squares,
          Matrices.plus(weighted, factor, other.weighted),
          Matrices.plus(second, factor, other.second));
    }

    /** Returns the sums of the states R x. */
    Series rotated(double[] r) {
      return new Series(
          count,
          squares,
          Matrices.apply(r, weighted),
          Matrices.congruence(weighted.length, r, second));
    }
  }

  /** Returns the sums whose squared error is that of series m's shocks under q's persistence. */
  Series shocks(int m, Parameters q) {
    return q.joint() ? lagsOf(m).whitened(series.get(m), q.persistence()[m]) : series.get(m);
  }

  /** Returns the expected sum of series m's squared shocks under q. */
  double squaredShocks(int m, Parameters q) {
    GaussianRows loading = q.loadings().get(m);
    double plain = series.get(m).squaredError(loading);
    return q.joint() ? lagsOf(m).squaredShocks(plain, loading, q.persistence()[m]) : plain;
  }

  /** Returns these without the series' sums. */
  Moments ofStates() {
    return new Moments(
        sequences,
        steps,
        initialMean,
        initialSecond,
        before,
        after,
        cross,
        logDeterminant,
        List.of(),
        List.of());
  }

  /** Returns the further sums of series m, which only the joint model has. */
  Lags lagsOf(int m) {
    if (lags.isEmpty()) {
      throw new IllegalStateException(
          "joint parameters need states smoothed with joint parameters");
    }
    return lags.get(m);
  }

  /** Returns the number of readings. */
  public long readings() {
    long sum = 0;
    for (Series one : series) {
      sum += one.count;
    }
    return sum;
  }

  /** Returns the sums over the sequences of both. */
  public Moments plus(Moments other) {
    List<Series> both = new ArrayList<>();
    for (int m = 0; m < series.size(); m++) {
      Series a = series.get(m);
      Series b = other.series.get(m);
      both.add(
          new Series(
              a.count + b.count,
              a.squares + b.squares,
              Matrices.plus(a.weighted, 1, b.weighted),
              Matrices.plus(a.second, 1, b.second)));
    }
    List<Lags> bothLags = new ArrayList<>();
    for (int m = 0; m < Math.max(lags.size(), other.lags.size()); m++) {
      bothLags.add(lagsOf(m).plus(other.lagsOf(m)));
    }
    return new Moments(
        sequences + other.sequences,
        steps + other.steps,
        Matrices.plus(initialMean, 1, other.initialMean),
        Matrices.plus(initialSecond, 1, other.initialSecond),
        Matrices.plus(before, 1, other.before),
        Matrices.plus(after, 1, other.after),
        Matrices.plus(cross, 1, other.cross),
        logDeterminant + other.logDeterminant,
        both,
        bothLags);
  }

  /** Returns the sums of the states R x. */
  Moments rotated(double[] r, double logDetR) {
    int d = initialMean.length;
    return new Moments(
        sequences,
        steps,
        Matrices.apply(r, initialMean),
        Matrices.congruence(d, r, initialSecond),
        Matrices.congruence(d, r, before),
        Matrices.congruence(d, r, after),
        Matrices.multiply(d, Matrices.multiply(d, r, cross), Matrices.transpose(d, r)),
        logDeterminant - 2 * (double) (sequences + steps) * logDetR,
        series.stream().map(s -> s.rotated(r)).toList(),
        lags.stream().map(s -> s.rotated(r)).toList());
  }

  /** Returns W = Σ ⟨(xₙ − A xₙ₋₁)(xₙ − A xₙ₋₁)ᵀ⟩ for a known A. */
  double[] innovations(double[] a) {
    int d = initialMean.length;
    double[] mixed = Matrices.symmetrised(d, Matrices.multiply(d, a, cross));
    return Matrices.plus(Matrices.plus(after, -2, mixed), 1, Matrices.congruence(d, a, before));
  }
}
