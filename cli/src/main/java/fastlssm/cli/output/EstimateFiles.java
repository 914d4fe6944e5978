package fastlssm.cli.output;

import fastlssm.Estimates;
import fastlssm.Panel;
import java.util.Arrays;
import java.util.List;

/** The tables of a panel's estimates: filled.csv, sd.csv and states.csv. */
public final class EstimateFiles {
  private static final int STATE_DECIMALS = 7;

  private EstimateFiles() {}

  /** Starts writing the tables, with a suffix after each name. */
  public static void write(
      OutputFolder folder, Estimates estimates, String timeName, String suffix) {
    Panel panel = estimates.panel();
    int steps = panel.steps();
    // An estimate keeps eight digits of its series' error bar, whatever the series' offset or unit.
    int[] decimals = new int[panel.series()];
    Arrays.setAll(decimals, m -> CsvBuffer.decimalsFor(estimates.standardDeviation(steps / 2, m)));
    TableWriter.Row filled =
        (step, csv) -> {
          for (int m = 0; m < decimals.length; m++) {
            boolean gap = Double.isNaN(panel.value(step, m));
            csv.number(estimates.filled(step, m), gap ? decimals[m] : CsvBuffer.EXACT);
          }
        };
    TableWriter.Row deviations =
        (step, csv) -> {
          for (int m = 0; m < decimals.length; m++) {
            boolean gap = Double.isNaN(panel.value(step, m));
            csv.number(gap ? estimates.standardDeviation(step, m) : 0, gap ? decimals[m] : 0);
          }
        };
    TableWriter.Row states =
        (step, csv) -> {
          for (double x : estimates.stateMean(step)) {
            csv.number(x, STATE_DECIMALS);
          }
        };
    List<String> names = panel.names();
    List<String> dimensions = TableWriter.stateNames(estimates.stateMean(0).length);
    folder.write("filled" + suffix + ".csv", TableWriter.of(timeName, panel, names, filled));
    folder.write("sd" + suffix + ".csv", TableWriter.of(timeName, panel, names, deviations));
    folder.write("states" + suffix + ".csv", TableWriter.of(timeName, panel, dimensions, states));
  }
}
