package fastlssm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One line of a line chart. */
public final class Line {
  private static final int MOST_POINTS = 800;

  private final String name;
  private final List<Double> x = new ArrayList<>();
  private final List<Double> y = new ArrayList<>();
  private final boolean thinned;

  /** Takes points in order of x. A long line keeps its ends and the extremes of each run. */
  public Line(String name, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " x values, but " + y.length + " y values");
    }
    this.name = Text.clip(name, Text.NAME);
    thinned = x.length > MOST_POINTS;
    int run = thinned ? Bins.count(x.length, MOST_POINTS / 2) : 1;
    for (int from = 0; from < x.length; from += run) {
      int to = Math.min(x.length, from + run);
      int low = from;
      int high = from;
      for (int i = from; i < to; i++) {
        low = y[i] < y[low] || Double.isNaN(y[low]) ? i : low;
        high = y[i] > y[high] || Double.isNaN(y[high]) ? i : high;
      }
      for (int i = from; i < to; i++) {
        if (i == low || i == high || i == 0 || i == x.length - 1) {
          this.x.add(x[i]);
          this.y.add(y[i]);
        }
      }
    }
  }

  boolean thinned() {
    return thinned;
  }

  Map<String, Object> data() {
    return Map.of("name", name, "x", x, "y", y);
  }
}
