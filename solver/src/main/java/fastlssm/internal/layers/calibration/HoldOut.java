package fastlssm.internal.layers.calibration;

import fastlssm.Timeline;
import fastlssm.internal.fit.Decomposition;
import fastlssm.internal.fit.Model;
import fastlssm.internal.fit.Variance;
import fastlssm.internal.layers.calibration.CalibrationFit.Cell;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.Execution;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Hides some readings from a fitted model, fills them, and calibrates its error bars on the errors.
 * The hidden outages are as long as the panel's own.
 */
public final class HoldOut {
  private static final double SCATTERED = 0.08;

  /** One stretch in so many is an outage. */
  private static final int OUTAGE_EVERY = 5;

  /** A larger panel is sampled in windows, to about this many cells. */
  private static final double CELLS = 1.5e6;

  /** The outages in a window. */
  private static final int WINDOW = 8;

  /** The most cells that are scored, of either kind. */
  private static final double SCORED = 60_000;

  private final Model model;
  private final int outage;
  private final List<Frame> wholes = new ArrayList<>();
  private final List<Integer> starts = new ArrayList<>();
  private final List<Frame> windows = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);

  /** Hides readings of the data that a model was fitted to. */
  public HoldOut(Model model, Sequences data) {
    this.model = model;
    outage = outageLength(data);
    double cells = (double) data.steps() * data.names().size();
    int length = cells <= CELLS ? Integer.MAX_VALUE : Math.max(512, WINDOW * OUTAGE_EVERY * outage);
    double credit = 1;
    for (int s = 0; s < data.frames().size(); s++) {
      Frame whole = data.aligned(s);
      for (long start = 0; start < whole.steps(); start += length, credit += CELLS / cells) {
        if (credit >= 1) {
          credit = Math.min(credit - 1, 1);
          add(whole, (int) start, (int) Math.min(length, whole.steps() - start));
        }
      }
    }
  }

  private void add(Frame whole, int start, int steps) {
    wholes.add(whole);
    starts.add(start);
    double[][] columns = new double[whole.names().size()][steps];
    for (int m = 0; m < columns.length; m++) {
      for (int n = 0; n < steps; n++) {
        boolean hidden = inOutage(n) || random.nextDouble() < SCATTERED;
        columns[m][n] = hidden ? Double.NaN : whole.columns()[m][start + n];
      }
    }
    windows.add(new Frame(columns, whole.names(), whole.timeline().from(start)));
  }

  private boolean inOutage(int step) {
    return step / outage % OUTAGE_EVERY == OUTAGE_EVERY / 2;
  }

  /** Returns the length of the run of empty rows that the middle empty row is in, or else a day. */
  private static int outageLength(Sequences data) {
    List<Integer> runs = new ArrayList<>();
    for (Frame panel : data.frames()) {
      int run = 0;
      for (int n = 0; n < panel.steps(); n++) {
        int m = 0;
        while (m < panel.names().size() && Double.isNaN(panel.columns()[m][n])) {
          m++;
        }
        if (m < panel.names().size() && run > 0) {
          runs.add(run);
        }
        run = m < panel.names().size() ? 0 : run + 1;
      }
    }
    Timeline timeline = data.frames().get(0).timeline();
    long length = timeline instanceof Timeline.Clock ? Math.round(1 / timeline.spacing()) : 1;
    Collections.sort(runs);
    long left = runs.stream().mapToLong(run -> run).sum() / 2;
    for (int i = 0; i < runs.size() && left >= 0; left -= runs.get(i++)) {
      length = runs.get(i);
    }
    return (int) Math.max(1, Math.min(length, data.steps() / (6 * OUTAGE_EVERY)));
  }

  /** Returns the calibration of each row of C, given the variance of each about its cycles. */
  public Calibration[] calibrate(Execution execution, double[] variances) {
    Sequences data = new Sequences(windows, Series.names(model.series()));
    Decomposition filled = model.apply(data, execution);
    double share = SCORED / ((double) data.steps() * data.names().size());
    List<Cell> scattered = new ArrayList<>();
    List<List<Cell>> outages = new ArrayList<>();
    for (int s = 0; s < windows.size(); s++) {
      for (int n = 0; n < windows.get(s).steps(); n++) {
        if (inOutage(n) && !inOutage(n - 1)) {
          outages.add(new ArrayList<>());
        }
        if (inOutage(n)) {
          score(filled, s, n, share * OUTAGE_EVERY, outages.get(outages.size() - 1));
        } else {
          score(filled, s, n, share / SCATTERED, scattered);
        }
      }
    }
    outages.removeIf(List::isEmpty);
    return CalibrationFit.of(scattered, outages, variances);
  }

  private void score(Decomposition filled, int window, int step, double share, List<Cell> cells) {
    if (random.nextDouble() >= share) {
      return;
    }
    for (int m = 0; m < model.series().size(); m++) {
      Series series = model.series().get(m);
      double truth = wholes.get(window).columns()[m][starts.get(window) + step];
      if (Double.isNaN(windows.get(window).columns()[m][step])
          && !Double.isNaN(truth)
          && series.fitted()) {
        double error = filled.mean(window, series.row(), step) - series.transform().forward(truth);
        Variance variance = filled.variance(window, series.row(), step);
        cells.add(new Cell(series.row(), error * error, variance.shared, variance.own));
      }
    }
  }
}
