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

  private record Match(int series, Changes.Regression regression) {}

  private final Scores[] scores;
  private final int[] periods;
  private final int[] pool;
  private final Changes[] poolChanges;

  Witnesses(Scores[] scores, int[] periods, Plan plan) {
    this.scores = scores;
    this.periods =
        Arrays.stream(periods).filter(period -> period > 1).distinct().sorted().toArray();
    // The pool is the fullest series. Ties are broken by the data, and not by the columns' order.
    long[] roughness = new long[scores.length];
    plan.forEach(scores.length, m -> roughness[m] = new Changes(scores[m], 0).roughness());
    pool =
        IntStream.range(0, scores.length)
            .filter(m -> scores[m].scale() > 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(m -> -scores[m].readings())
                    .thenComparingLong(m -> roughness[m]))
            .limit(POOL)
            .mapToInt(Integer::intValue)
            .toArray();
    poolChanges = new Changes[pool.length];
    Arrays.setAll(poolChanges, i -> new Changes(scores[pool[i]], 0));
  }

  /** Returns the witnesses of a series, the most correlated first. */
  List<Witness> of(int series) {
    Scores subject = scores[series];
    List<Witness> witnesses = new ArrayList<>();
    if (subject.scale() == 0) {
      return witnesses;
    }
    Changes own = new Changes(subject, 0);
    IntStream.range(0, pool.length)
        .filter(i -> pool[i] != series)
        .mapToObj(i -> new Match(pool[i], own.on(poolChanges[i])))
        .sorted(Comparator.comparingDouble(match -> -Math.abs(match.regression().correlation())))
        .limit(NEIGHBOURS)
        .forEachOrdered(match -> witnesses.add(witness(subject, match, 0)));
    for (int period : periods) {
      if (period < subject.steps()) {
        Match match = new Match(series, own.on(new Changes(subject, period)));
        witnesses.add(witness(subject, match, -period));
        witnesses.add(witness(subject, match, period));
        if (period < subject.steps() / 2) {
          Match distant = new Match(series, Changes.Regression.NONE);
          witnesses.add(witness(subject, distant, -2 * period));
          witnesses.add(witness(subject, distant, 2 * period));
        }
      }
    }
    witnesses.sort(Comparator.comparingDouble(witness -> -witness.strength()));
    return witnesses;
  }

  private Witness witness(Scores subject, Match match, int lag) {
    return new Witness(
        subject,
        scores[match.series()],
        lag,
        match.regression().correlation(),
        match.regression().slope());
  }
}
