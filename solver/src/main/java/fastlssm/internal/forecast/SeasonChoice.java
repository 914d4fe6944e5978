package fastlssm.internal.forecast;

import fastlssm.Transformation;
import fastlssm.internal.panel.Transform;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses how the seasons of each series change, by their errors some cycles ahead. */
final class SeasonChoice {
  private static final List<Seasonality.Gain> MENU = Seasonality.Gain.MENU;

  /** The log prior of a table that drifts, and that of seasons that multiply. */
  private static final double RICHER = -1.5;

  private SeasonChoice() {}

  /** Settles the seasons one at a time, the shortest first. That one also settles the growth. */
  static Seasonality[] of(History history, Recurring recurring, List<Phases> phases, Plan plan) {
    Seasonality[] forms = new Seasonality[history.rows.size()];
    Arrays.fill(forms, new Seasonality(0, List.of()));
    double[] prior = new double[2 * MENU.size()];
    Arrays.setAll(
        prior, k -> RICHER * (Math.signum((double) (k % MENU.size())) + (k < MENU.size() ? 0 : 1)));
    for (int i = 0; i < phases.size(); i++) {
      List<Phases> shorter = phases.subList(0, i);
      Phases season = phases.get(i);
      double[][] evidence = new double[forms.length][prior.length];
      double[][] growths = new double[forms.length][];
      plan.forEach(
          forms.length,
          row -> {
            double[] readings = history.readings(row);
            double[] cycles = recurring.of(row);
            if (!shorter.isEmpty()) {
              Track track = new Track(readings, cycles, shorter, forms[row], null);
              Arrays.setAll(cycles, track::season);
            }
            double other =
                shorter.isEmpty()
                    ? growth(history.rows.get(row).transform(), readings, cycles)
                    : forms[row].growth();
            growths[row] = new double[] {forms[row].growth(), other};
            for (int g = 0; g < 2; g++) {
              if (g == 1 && other == forms[row].growth()) {
                System.arraycopy(evidence[row], 0, evidence[row], MENU.size(), MENU.size());
                break;
              }
              SeasonTable table =
                  new SeasonTable(
                      season, new Seasonality(growths[row][g], List.of()), readings, cycles);
              System.arraycopy(
                  table.evidence(MENU), 0, evidence[row], g * MENU.size(), MENU.size());
            }
          });
      double[] pooled = Evidence.pooled(List.of(evidence), prior);
      for (int row = 0; row < forms.length; row++) {
        double[] weights = Evidence.weights(pooled, evidence[row]);
        int best =
            IntStream.range(0, weights.length)
                .reduce((a, b) -> weights[b] > weights[a] ? b : a)
                .orElseThrow();
        List<Seasonality.Gain> gains = new ArrayList<>(forms[row].gains());
        gains.add(MENU.get(best % MENU.size()));
        forms[row] = new Seasonality(growths[row][best / MENU.size()], gains);
      }
    }
    return forms;
  }

  /** Returns the κ with which seasons multiply a series, or 0 unless it stays well above zero. */
  private static double growth(Transform transform, double[] readings, double[] cycles) {
    if (transform.kind() == Transformation.LOG || !(transform.centre() > 0)) {
      return 0;
    }
    double growth = transform.scale() / transform.centre();
    for (int n = 0; n < readings.length; n++) {
      if (growth * readings[n] <= -1 || growth * cycles[n] < -0.8) {
        return 0;
      }
    }
    return growth;
  }
}
