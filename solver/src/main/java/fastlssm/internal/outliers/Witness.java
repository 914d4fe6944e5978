package fastlssm.internal.outliers;

import java.util.Arrays;

/** A series that moves with another: a neighbour, or the same series some periods away. */
final class Witness {
  /** From this correlation of their changes, a witness predicts the series well. */
  private static final double STRONG = 0.75;

  /** Below this correlation, it is not known whether the two move together or oppositely. */
  private static final double WEAK = 0.25;

  private static final int SAMPLE = 512;
  private static final int FEWEST_CHANGES = 30;

  /** The readings on each side from which a residual and the local volatility are found. */
  private static final int SIDE = 15;

  private final Scores subject;
  private final Scores series;
  private final int lag;
  private final double correlation;
  private final double slope;
  private final Spread spread;

  /** The witness speaks for the subject's step t with its own step t + lag. */
  Witness(Scores subject, Scores series, int lag, double correlation, double slope) {
    this.subject = subject;
    this.series = series;
    this.lag = lag;
    this.correlation = correlation;
    this.slope = slope;
    spread = Math.abs(correlation) < STRONG ? new Spread(0, 0) : measureSpread();
  }

  private Spread measureSpread() {
    double[] changes = new double[Math.min(SAMPLE, subject.steps())];
    int count = 0;
    for (int i = 0; i < changes.length; i++) {
      int t = Robust.sampleIndex(i, changes.length, subject.steps());
      double change = Math.abs(difference(t) - difference(t - 2));
      if (Double.isFinite(change) && subject.isPredictable(t)) {
        changes[count++] = change;
      }
    }
    if (count < FEWEST_CHANGES) {
      return new Spread(0, 0);
    }
    Arrays.sort(changes, 0, count);
    Spread measured = Spread.of(changes, count);
    // A copy of the series, exact but for rounding, must not make every difference a spike.
    return new Spread(Math.max(measured.scale(), 0.05), measured.threshold());
  }

  /** Returns the subject less what the witness predicts, in units of the subject's scale. */
  private double difference(int step) {
    return subject.reading(step) / subject.scale()
        - slope * (series.reading(step + lag) / series.scale());
  }

  double strength() {
    return Math.abs(correlation);
  }

  boolean predicts() {
    return spread.scale() > 0;
  }

  boolean isSpiky() {
    return series.isSpiky();
  }

  boolean isPresent(int step) {
    return !Double.isNaN(series.reading(step + lag));
  }

  /** Whether the witness has a residual at the step that is like the subject's {@code score}. */
  boolean shares(int step, double score) {
    double own = series.score(step + lag);
    boolean sameWay =
        lag != 0 ? own * score > 0 : strength() < WEAK || own * score * correlation > 0;
    return sameWay && Math.abs(own) > Math.max(2.2, Math.abs(score) / 3);
  }

  /** Whether the witness's residual at the step is about as large as the subject's. */
  boolean rivals(int step, double score) {
    double ratio = Math.abs(series.score(step + lag) / score);
    return ratio > 0.6 && ratio < 1 / 0.6;
  }

  /** Whether a disagreement at the step would more likely be the witness's doing. */
  boolean isMoreUnusual(int step) {
    double own = Math.abs(series.score(step + lag));
    return own > Scores.UNUSUAL && own > Math.abs(subject.score(step));
  }

  /** A quick test that most readings with no large {@link #residual} fail. */
  boolean doubts(int step) {
    double here = difference(step);
    double least = 0.6 * spread.threshold() * spread.scale();
    return isFar(here, step, -1, least) && isFar(here, step, 1, least);
  }

  private boolean isFar(double here, int step, int direction, double least) {
    for (int distance = 1; distance <= SIDE; distance++) {
      double there = difference(step + direction * distance);
      if (!Double.isNaN(there)) {
        return Math.abs(here - there) > least;
      }
    }
    return false;
  }

  /** Returns the signed residual given this witness, as a multiple of the least that is a spike. */
  double residual(int step) {
    double[] window = new double[2 * SIDE + 1];
    window[SIDE] = difference(step);
    int from = SIDE - gather(step, -1, window);
    int to = SIDE + 1 + gather(step, 1, window);
    if (from > SIDE - 3 || to < SIDE + 4) {
      return 0;
    }
    double scale = Math.max(spread.scale(), Spread.localScale(window, from, to, SIDE, 2, 1));
    return Scores.residual(window, from, to, SIDE, 3) / scale / spread.threshold();
  }

  private int gather(int step, int direction, double[] window) {
    int count = 0;
    for (int distance = 1; distance <= 3 * SIDE && count < SIDE; distance++) {
      double value = difference(step + direction * distance);
      if (!Double.isNaN(value)) {
        window[SIDE + direction * ++count] = value;
      }
    }
    return count;
  }
}
