package fastlssm.internal.outliers;

import java.util.BitSet;
import java.util.List;

/** Decides which readings of one series are spikes, given what its witnesses saw. */
final class Spikes {
  private final Scores series;
  private final List<Witness> witnesses;
  private final Witness[] predictors;
  private final Crowd crowd;

  Spikes(Scores series, List<Witness> witnesses, Crowd crowd) {
    this.series = series;
    this.witnesses = witnesses;
    this.crowd = crowd;
    predictors = witnesses.stream().filter(Witness::predicts).toArray(Witness[]::new);
  }

  BitSet find() {
    BitSet spikes = new BitSet();
    for (int t = 0; t < series.steps(); t++) {
      if ((series.isSuspect(t) || isContradicted(t)) && !isShared(t)) {
        spikes.set(t);
      }
    }
    return spikes;
  }

  /**
   * Whether the best witness, and one of the next two, both show the reading to be a spike. One
   * alone would not tell which of the two series is at fault.
   */
  private boolean isContradicted(int step) {
    if (predictors.length < 2 || Double.isNaN(series.reading(step))) {
      return false;
    }
    double first = 0;
    int heard = 0;
    for (Witness witness : predictors) {
      if (!witness.isPresent(step) || witness.isMoreUnusual(step)) {
        continue;
      }
      if (heard++ == 0) {
        first = witness.doubts(step) && series.isPredictable(step) ? witness.residual(step) : 0;
        if (!(Math.abs(first) > 1)) {
          return false;
        }
      } else if (witness.residual(step) * Math.signum(first) > 1) {
        return true;
      } else if (heard == 3) {
        return false;
      }
    }
    return false;
  }

  /**
   * Whether others saw the same event. That takes the crowd, or two votes. A witness has one vote
   * if it saw the event within a step. It has two if it saw it at the very step, and is the best
   * that is present or is about as extreme. A witness with many spikes of its own may agree by
   * chance, so its votes count half unless there is no other and the panel has shared events.
   */
  private boolean isShared(int step) {
    double score = series.score(step);
    if (Math.abs(score) > Scores.UNUSUAL && crowd.shares(step, Math.abs(score))) {
      return true;
    }
    boolean alone =
        crowd.hasSharedEvents()
            && witnesses.stream().filter(witness -> witness.isPresent(step)).count() < 2;
    double votes = 0;
    boolean best = true;
    for (Witness witness : witnesses) {
      double vote = witness.isSpiky() && !alone ? 0.5 : 1;
      if (witness.shares(step, score)) {
        votes += best || witness.rivals(step, score) ? 2 * vote : vote;
      } else if (witness.shares(step - 1, score) || witness.shares(step + 1, score)) {
        votes += vote;
      }
      best &= !witness.isPresent(step);
    }
    return votes >= 2;
  }
}
