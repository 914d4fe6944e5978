package fastlssm.internal.forecast;

import java.util.List;

/**
 * How the seasons of one series change. A reading is z = x + σ(1 + κx), where x is the series
 * without its seasons, and σ is the fitted cycles plus a drifting table for each season.
 *
 * @param growth κ: 0 if the seasons add to the level, or such that they multiply it
 * @param gains for each season, how much of each new cycle its table takes in
 */
record Seasonality(double growth, List<Gain> gains) {
  /**
   * The k-th visit to an entry of a table, from 0, has the gain max(least, 1 / (k + head)).
   *
   * @param least the gain in the long run
   * @param head how many cycles the fitted profile counts as, plus 1; 0 if it is not relearned
   */
  record Gain(double least, double head) {
    static final Gain NONE = new Gain(0, 0);

    static final List<Gain> MENU =
        List.of(
            NONE,
            new Gain(0.02, 0),
            new Gain(0.05, 0),
            new Gain(0.1, 0),
            new Gain(0.2, 0),
            new Gain(0.35, 0),
            new Gain(0.6, 0),
            new Gain(0, 1),
            new Gain(0, 3),
            new Gain(0.03, 1),
            new Gain(0.1, 1),
            new Gain(0.25, 1),
            new Gain(0.5, 1),
            new Gain(0.9, 1));

    double at(int visit) {
      return head == 0 ? least : Math.max(least, 1 / (visit + head));
    }
  }

  /** Returns 1 + κσ, by which the seasons multiply a change in x. */
  double index(double season) {
    return Math.max(0.05, 1 + growth * season);
  }

  /** Returns x. */
  double adjusted(double reading, double season) {
    return (reading - season) / index(season);
  }

  /** Returns z. */
  double restored(double adjusted, double season) {
    return adjusted * index(season) + season;
  }
}
