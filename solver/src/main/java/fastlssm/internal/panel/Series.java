package fastlssm.internal.panel;

import java.util.Comparator;
import java.util.List;

/**
 * One series' place in a model.
 *
 * @param name its name
 * @param row its row of C, or −1 if it was empty or constant and so left out
 * @param transform the map to the model's scale
 */
public record Series(String name, int row, Transform transform) {
  /** Returns a series that takes no part in the fit. Its gaps get the value, which may be NaN. */
  public static Series leftOut(String name, double value) {
    return new Series(name, -1, new Transform(value, 0));
  }

  /** Returns whether it takes part in the fit. */
  public boolean fitted() {
    return row >= 0;
  }

  /** Returns the series that take part, in the order of the rows of C. */
  public static List<Series> rows(List<Series> series) {
    return series.stream()
        .filter(Series::fitted)
        .sorted(Comparator.comparingInt(Series::row))
        .toList();
  }

  /** Returns the names of some series. */
  public static List<String> names(List<Series> series) {
    return series.stream().map(Series::name).toList();
  }
}
