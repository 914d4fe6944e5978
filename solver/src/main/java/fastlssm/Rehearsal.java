package fastlssm;

import fastlssm.internal.layers.Calibration;
import fastlssm.internal.layers.CalibrationFit;
import fastlssm.internal.layers.CalibrationFit.Cell;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Planner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Hides some readings from a fitted model, fills them, and calibrates its error bars on the errors.
 * The hidden outages are as long as the panel's own.
 */
final class Rehearsal {
  private static final double SCATTERED = 0.08;

  /** One stretch in so many is an outage. */
  private static final int OUTAGE_EVERY = 5;

  /** A larger panel is sampled in windows, to about this many cells. */
  private static final double CELLS = 1.5e6;

  /** The outages in a window. */
  private static final int WINDOW = 8;

  /** The most cells that are scored, of either kind. */
  private static final double SCORED = 60_000;

  private final FittedModel model;
  private final int outage;
  private final List<Panel> wholes = new ArrayList<>();
  private final List<Integer> starts = new ArrayList<>();
  private final List<Panel> windows = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);

  Rehearsal(FittedModel model, Sequences data) {
    this.model = model;
    outage = outageLength(data);
    double cells = (double) data.steps() * data.names().size();
    int length = cells <= CELLS ? Integer.MAX_VALUE : Math.max(512, WINDOW * OUTAGE_EVERY * outage);
    double credit = 1;
    for (int s = 0; s < data.panels().size(); s++) {
      Panel whole = data.aligned(s);
      for (long start = 0; start < whole.steps(); start += length, credit += CELLS / cells) {
        if (credit >= 1) {
          credit = Math.min(credit - 1, 1);
          add(whole, (int) start, (int) Math.min(length, whole.steps() - start));
        }
      }
    }
  }

  private void add(Panel whole, int start, int steps) {
    wholes.add(whole);
    starts.add(start);
    windows.add(
        Panel.of(
                steps,
                whole.names(),
                (n, m) ->
                    inOutage(n) || random.nextDouble() < SCATTERED
                        ? Double.NaN
                        : whole.value(start + n, m))
            .withTimeline(whole.timeline().from(start)));
  }

  private boolean inOutage(int step) {
    return step / outage % OUTAGE_EVERY == OUTAGE_EVERY / 2;
  }

  /** Returns the length of the run of empty rows that the middle empty row is in, or else a day. */
  private static int outageLength(Sequences data) {
    List<Integer> runs = new ArrayList<>();
    for (Panel panel : data.panels()) {
      int run = 0;
      for (int n = 0; n < panel.steps(); n++) {
        int m = 0;
        while (m < panel.series() && Double.isNaN(panel.value(n, m))) {
          m++;
        }
        if (m < panel.series() && run > 0) {
          runs.add(run);
        }
        run = m < panel.series() ? 0 : run + 1;
      }
    }
    Timeline timeline = data.panels().get(0).timeline();
    long length = timeline instanceof Timeline.Clock ? Math.round(1 / timeline.spacing()) : 1;
    Collections.sort(runs);
    long left = runs.stream().mapToLong(run -> run).sum() / 2;
    for (int i = 0; i < runs.size() && left >= 0; left -= runs.get(i++)) {
      length = runs.get(i);
    }
    return (int) Math.max(1, Math.min(length, data.steps() / (6 * OUTAGE_EVERY)));
  }

  /** Returns the calibration of each row of C, given the variance of each about its cycles. */
  Calibration[] calibrate(Settings settings, Backend backend, double[] variances) {
    Sequences data = new Sequences(windows, model.names());
    Planner.Job job =
        new Planner.Job(data.steps(), model.latentDimension(), data.names().size(), 1);
    List<Estimates> filled =
        Smoothing.of(Planner.plan(backend, settings.threads, settings.executor, job), model, data)
            .estimates(model);
    double share = SCORED / ((double) data.steps() * data.names().size());
    List<Cell> scattered = new ArrayList<>();
    List<List<Cell>> outages = new ArrayList<>();
    for (int s = 0; s < windows.size(); s++) {
      for (int n = 0; n < windows.get(s).steps(); n++) {
        if (inOutage(n) && !inOutage(n - 1)) {
          outages.add(new ArrayList<>());
        }
        if (inOutage(n)) {
          score(filled.get(s), s, n, share * OUTAGE_EVERY, outages.get(outages.size() - 1));
        } else {
          score(filled.get(s), s, n, share / SCATTERED, scattered);
        }
      }
    }
    outages.removeIf(List::isEmpty);
    return CalibrationFit.of(scattered, outages, variances);
  }

  private void score(Estimates estimates, int window, int step, double share, List<Cell> cells) {
    if (random.nextDouble() >= share) {
      return;
    }
    for (int m = 0; m < model.series.size(); m++) {
      SeriesModel series = model.series.get(m);
      double truth = wholes.get(window).value(starts.get(window) + step, m);
      if (Double.isNaN(estimates.panel().value(step, m))
          && !Double.isNaN(truth)
          && series.fitted()) {
        double error = (estimates.mean(step, m) - truth) / series.scale();
        cells.add(
            new Cell(
                series.row(),
                error * error,
                estimates.stateVariance(step, m),
                estimates.ownVariance(step, m)));
      }
    }
  }
}
