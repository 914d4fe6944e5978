package fastlssm.internal.outliers;

import fastlssm.kernels.internal.plan.Plan;
import java.util.BitSet;

/**
 * Finds the readings of a panel that are sensor faults. The result does not depend on the series'
 * origins, units, signs or order. The method is described in docs/outliers.md.
 */
public final class Outliers {
  private Outliers() {}

  /**
   * Runs the coarse screen alone, which finds fault codes and spikes far outside a series' range.
   *
   * @param columns the readings, [series][step], with NaN for a gap; not changed
   * @param plan the threads to use
   * @return the flagged steps of each series
   */
  public static BitSet[] gross(double[][] columns, Plan plan) {
    Fences[] fences = new Fences[columns.length];
    plan.forEach(columns.length, m -> fences[m] = new Fences(columns[m]));
    Crowd crowd = new Crowd(columns);
    for (Fences series : fences) {
      series.join(crowd);
    }
    BitSet[] flagged = new BitSet[columns.length];
    plan.forEach(columns.length, m -> flagged[m] = fences[m].faults(crowd));
    return flagged;
  }

  /**
   * Runs the coarse screen, and then looks for stuck stretches and smaller spikes.
   *
   * @param columns the readings, [series][step], with NaN for a gap; not changed
   * @param periods the lengths of the known cycles, in steps; may be empty
   * @param plan the threads to use
   * @return the flagged steps of each series
   */
  public static BitSet[] find(double[][] columns, int[] periods, Plan plan) {
    BitSet[] flagged = gross(columns, plan);
    int count = columns.length;
    Scores[] scores = new Scores[count];
    plan.forEach(
        count,
        m -> {
          Runs runs = Runs.of(columns[m], flagged[m]);
          if (StuckStretches.flag(runs, columns[m], flagged[m])) {
            runs = Runs.of(columns[m], flagged[m]);
          }
          scores[m] = new Scores(columns[m], flagged[m], runs);
        });
    Crowd crowd = new Crowd(columns);
    for (Scores series : scores) {
      series.join(crowd);
    }
    Witnesses witnesses = new Witnesses(scores, periods, plan);
    BitSet[] spikes = new BitSet[count];
    plan.forEach(count, m -> spikes[m] = new Spikes(scores[m], witnesses.of(m), crowd).find());
    for (int m = 0; m < count; m++) {
      flagged[m].or(spikes[m]);
    }
    return flagged;
  }
}
