package fastlssm.internal.outliers;

import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses each series' witnesses, by the correlation of their changes at a sample of steps. */
final class Witnesses {
  private static final int NEIGHBOURS = 5;

  /** Neighbours are sought among at most this many series, which keeps the cost linear. */
  private static final int POOL = 96;

  /** Larger changes, in units of the scale, may be spikes and are not counted. */
  private static final double TRIM = 4.5 * Robust.OFF_GRID;

  private record Match(int series, double correlation, double slope) {}

  private final Scores[] scores;
  private final int[] periods;
  private final int[] pool;
  private final float[][] poolChanges;

  Witnesses(Scores[] scores, int[] periods, Plan plan) {
    this.scores = scores;
    this.periods = Arrays.stream(periods).filter(period -> period > 1).distinct().sorted().toArray();
    // The pool is the fullest series. Ties are broken by the data, and not by the columns' order.
    double[] roughness = new double[scores.length];
    plan.forEach(scores.length, m -> roughness[m] = roughness(changes(scores[m], 0)));
    pool =
        IntStream.range(0, scores.length)
            .filter(m -> scores[m].scale() > 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(m -> -scores[m].readings())
                    .thenComparingDouble(m -> roughness[m]))
            .limit(POOL)
            .mapToInt(Integer::intValue)
            .toArray();
    poolChanges = new float[pool.length][];
    Arrays.setAll(poolChanges, i -> changes(scores[pool[i]], 0));
  }

  /** Returns the witnesses of a series, the most correlated first. */
  List<Witness> of(int series) {
    Scores subject = scores[series];
    List<Witness> witnesses = new ArrayList<>();
    if (subject.scale() == 0) {
      return witnesses;
    }
    float[] own = changes(subject, 0);
    IntStream.range(0, pool.length)
        .filter(i -> pool[i] != series)
        .mapToObj(i -> match(pool[i], own, poolChanges[i]))
        .sorted(Comparator.comparingDouble(match -> -Math.abs(match.correlation())))
        .limit(NEIGHBOURS)
        .forEachOrdered(match -> witnesses.add(witness(subject, match, 0)));
    for (int period : periods) {
      if (period < subject.steps()) {
        Match match = match(series, own, changes(subject, period));
        witnesses.add(witness(subject, match, -period));
        witnesses.add(witness(subject, match, period));
        if (period < subject.steps() / 2) {
          Match distant = new Match(series, 0, 0);
          witnesses.add(witness(subject, distant, -2 * period));
          witnesses.add(witness(subject, distant, 2 * period));
        }
      }
    }
    witnesses.sort(Comparator.comparingDouble(witness -> -witness.strength()));
    return witnesses;
  }

  private Witness witness(Scores subject, Match match, int lag) {
    return new Witness(subject, scores[match.series()], lag, match.correlation(), match.slope());
  }

  /** Returns the scaled changes {@code lag} steps after the sampled steps, or NaN. */
  private static float[] changes(Scores series, int lag) {
    float[] changes = new float[Math.min(series.steps(), Robust.SAMPLE)];
    for (int i = 0; i < changes.length; i++) {
      int t = Robust.sampleIndex(i, changes.length, series.steps()) + lag;
      double change = (series.reading(t) - series.reading(t - 1)) / series.scale();
      changes[i] = Math.abs(change) < TRIM ? (float) change : Float.NaN;
    }
    return changes;
  }

  private static double roughness(float[] changes) {
    double sum = 0;
    for (float change : changes) {
      sum += Float.isNaN(change) ? 0 : Math.abs(change);
    }
    return sum;
  }

  /** Regresses one series' changes on another's; a correlation from few pairs is shrunk. */
  private static Match match(int series, float[] own, float[] other) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int count = 0;
    for (int i = 0; i < own.length; i++) {
      double product = (double) own[i] * other[i];
      if (!Double.isNaN(product)) {
        xx += (double) other[i] * other[i];
        xy += product;
        yy += (double) own[i] * own[i];
        count++;
      }
    }
    return xx == 0 || yy == 0
        ? new Match(series, 0, 0)
        : new Match(series, xy / Math.sqrt(xx * yy) * count / (count + 5), xy / xx);
  }
}
