package fastlssm.cli.data;

import fastlssm.Estimates;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.util.Locale;
import java.util.SplittableRandom;

/** A panel with test cells hidden as in the paper: a fifth at random, and every tenth day whole. */
public final class Holdout {
  private static final double SHARE = 0.2;
  private static final double Z95 = 1.959963984540054;

  private final Panel whole;
  private final Panel training;

  /** The steps in an outage, and how far into its day the first step lies. */
  private final int block;

  private final int phase;

  private Holdout(Panel whole, long seed) {
    this.whole = whole;
    Timeline timeline = whole.timeline();
    int longest = Math.max(1, whole.steps() / 10);
    if (timeline instanceof Timeline.Numbers) {
      block = Math.max(1, Math.min(24, whole.steps() / 100));
      phase = 0;
    } else {
      // A record of under ten days gets one shorter outage.
      block = (int) Math.max(1, Math.min(longest, Math.round(1 / timeline.spacing())));
      double start = timeline.position(0);
      phase = (int) (Math.round((start - Math.floor(start)) / timeline.spacing()) % block);
    }
    SplittableRandom random = new SplittableRandom(seed).split();
    training =
        Panel.of(
                whole.steps(),
                whole.names(),
                (n, m) ->
                    random.nextDouble() < SHARE || inOutage(n) ? Double.NaN : whole.value(n, m))
            .withTimeline(timeline);
  }

  /** Hides cells. */
  public static Holdout of(Panel whole, long seed) {
    return new Holdout(whole, seed);
  }

  /** Returns the panel without the hidden cells. */
  public Panel training() {
    return training;
  }

  private boolean inOutage(int step) {
    return (step + phase) / block % 10 == 9;
  }

  /** Returns a table of the errors on the hidden cells, beside those of linear interpolation. */
  public String score(Estimates estimates) {
    Tally scattered = new Tally();
    Tally outages = new Tally();
    Tally all = new Tally();
    for (int m = 0; m < whole.series(); m++) {
      double[] line = interpolated(m);
      for (int n = 0; n < whole.steps(); n++) {
        double truth = whole.value(n, m);
        // A series whose every reading is hidden has no estimate, by either method.
        if (!Double.isNaN(truth) && Double.isNaN(training.value(n, m)) && !Double.isNaN(line[n])) {
          double error = estimates.mean(n, m) - truth;
          boolean covered = Math.abs(error) <= Z95 * estimates.standardDeviation(n, m);
          (inOutage(n) ? outages : scattered).add(error, covered, line[n] - truth);
          all.add(error, covered, line[n] - truth);
        }
      }
    }
    return String.join(
        "\n",
        String.format(
            Locale.ROOT, Tally.ROW, "gaps", "cells", "RMSE", "95% coverage", "interpolation RMSE"),
        scattered.row("scattered"),
        outages.row("outages"),
        all.row("all"));
  }

  /** Joins the training readings with straight lines, and holds the first and the last. */
  private double[] interpolated(int series) {
    double[] line = new double[whole.steps()];
    int last = -1;
    for (int n = 0; n < line.length; n++) {
      double y = training.value(n, series);
      if (Double.isNaN(y)) {
        line[n] = last < 0 ? Double.NaN : line[last];
        continue;
      }
      for (int i = last + 1; i <= n; i++) {
        line[i] = last < 0 ? y : line[last] + (y - line[last]) * (i - last) / (n - last);
      }
      last = n;
    }
    return line;
  }

  private static final class Tally {
    static final String ROW = "%-10s %9s %10s %13s %19s";

    private int cells;
    private int covered;
    private double squares;
    private double lineSquares;

    void add(double error, boolean inside, double lineError) {
      cells++;
      covered += inside ? 1 : 0;
      squares += error * error;
      lineSquares += lineError * lineError;
    }

    String row(String name) {
      if (cells == 0) {
        return String.format(Locale.ROOT, ROW, name, 0, "-", "-", "-");
      }
      return String.format(
          Locale.ROOT,
          ROW,
          name,
          cells,
          String.format(Locale.ROOT, "%.4g", Math.sqrt(squares / cells)),
          String.format(Locale.ROOT, "%.1f%%", 100.0 * covered / cells),
          String.format(Locale.ROOT, "%.4g", Math.sqrt(lineSquares / cells)));
    }
  }
}
