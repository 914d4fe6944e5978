package fastlssm.cli.report;

import fastlssm.Estimates;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.util.List;

/**
 * What a series picker shows. Any cell may be NaN.
 *
 * @param timeline the times of the steps
 * @param steps their number
 * @param names the series
 * @param reading what was measured
 * @param mean the estimate
 * @param deviation its standard deviation, which a page asks for at few cells
 * @param gapsOnly whether an estimate is shown only where there is no reading
 * @param estimateName what the legend calls the estimate
 */
public record SeriesSource(
    Timeline timeline,
    int steps,
    List<String> names,
    Panel.Cells reading,
    Panel.Cells mean,
    Panel.Cells deviation,
    boolean gapsOnly,
    String estimateName) {

  /** Returns a panel's readings with its filled gaps. */
  public static SeriesSource filled(Estimates estimates) {
    Panel panel = estimates.panel();
    return new SeriesSource(
        panel.timeline(),
        panel.steps(),
        panel.names(),
        panel::value,
        estimates::mean,
        estimates::standardDeviation,
        true,
        "Filled gap");
  }
}
