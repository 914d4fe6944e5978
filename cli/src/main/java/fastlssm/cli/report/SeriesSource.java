package fastlssm.cli.report;

import fastlssm.Estimates;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a series picker shows. Any cell may be NaN.
 *
 * @param timeline the times of the steps
 * @param steps their number
 * @param names the series
 * @param reading what was measured, less the outliers
 * @param mean the estimate
 * @param band its 95% interval, which a page asks for at few cells
 * @param innerBands a fan's 80% and 50% intervals, or none
 * @param origin the first step of a forecast, near which the chart opens; 0 to open on all steps
 * @param outliers the readings that are marked as faults, in order of time
 * @param gapsOnly whether an estimate is shown only where there is no reading
 * @param estimateName what the legend calls the estimate
 */
public record SeriesSource(
    Timeline timeline,
    int steps,
    List<String> names,
    Panel.Cells reading,
    Means mean,
    Band band,
    List<Band> innerBands,
    int origin,
    List<Outlier> outliers,
    boolean gapsOnly,
    String estimateName) {
  private static final double Z = 1.959964;

  /**
   * Gives the two ends of a cell's interval. An angle's may wrap, and then ends below its start.
   */
  @FunctionalInterface
  public interface Band {
    /** Returns the lower and the upper end. */
    double[] at(int step, int series);
  }

  /** Gives the estimates that are shown. */
  @FunctionalInterface
  public interface Means extends Panel.Cells {
    /** Returns those at some steps, by series and step, for at least the first so many series. */
    default double[][] block(int from, int count, int series) {
      double[][] means = new double[series][count];
      for (int m = 0; m < series; m++) {
        for (int n = 0; n < count; n++) {
          means[m][n] = at(from + n, m);
        }
      }
      return means;
    }
  }

  /** Estimates in the gaps, which are quicker to work out for all series at once. */
  private record Filled(Estimates screened) implements Means {
    @Override
    public double at(int step, int series) {
      return screened.mean(step, series);
    }

    @Override
    public double[][] block(int from, int count, int series) {
      return screened.filledBlock(from, count);
    }
  }

  /** Takes Gaussian estimates, given their standard deviations, with no outliers. */
  public SeriesSource(
      Timeline timeline,
      int steps,
      List<String> names,
      Panel.Cells reading,
      Panel.Cells mean,
      Panel.Cells deviation,
      boolean gapsOnly,
      String estimateName) {
    this(
        timeline,
        steps,
        names,
        reading,
        mean::at,
        (step, m) -> {
          double centre = mean.at(step, m);
          double reach = Z * deviation.at(step, m);
          return new double[] {centre - reach, centre + reach};
        },
        List.of(),
        0,
        List.of(),
        gapsOnly,
        estimateName);
  }

  /** Returns 1 for NaN and 0 for a number, without a branch that scattered gaps would defeat. */
  static int gap(double reading) {
    return (int)
        ((0x7ff0_0000_0000_0000L - (Double.doubleToRawLongBits(reading) & Long.MAX_VALUE)) >>> 63);
  }

  /** Returns all the intervals, the widest first. */
  List<Band> bands() {
    return Stream.concat(Stream.of(band), innerBands.stream()).toList();
  }

  /** Returns a panel's readings with its filled gaps, among which are its outliers' places. */
  public static SeriesSource filled(Estimates estimates) {
    Panel panel = estimates.panel();
    Estimates screened = estimates.withOutliersReplaced();
    return new SeriesSource(
        panel.timeline(),
        panel.steps(),
        panel.names(),
        (step, m) -> screened.isEstimated(step, m) ? Double.NaN : panel.value(step, m),
        new Filled(screened),
        (step, m) -> estimates.interval(step, m, 0.95),
        List.of(),
        0,
        estimates.outliers(),
        true,
        "Filled gap");
  }
}
