package fastlssm.internal.vb;

import java.util.List;

/** The arithmetic of a fit broke down. Only the caller knows the series' names. */
public final class Breakdown extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int series;

  private Breakdown(int series, String cause) {
    super(cause);
    this.series = series;
  }

  static Breakdown inSeries(int series, String cause) {
    return new Breakdown(series, cause);
  }

  static Breakdown overall(String cause) {
    return new Breakdown(-1, cause);
  }

  /** Returns the error that users see, given the names of the fitted series. */
  public ArithmeticException explained(List<String> names) {
    String place = series < 0 ? "" : " in series '" + names.get(series) + "'";
    return new ArithmeticException(
        "the fit broke down"
            + place
            + ": "
            + getMessage()
            + ". Series with large offsets or very different scales need centring and scaling,"
            + " which the plain model leaves out");
  }
}
