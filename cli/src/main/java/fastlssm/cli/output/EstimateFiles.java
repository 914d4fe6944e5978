package fastlssm.cli.output;

import fastlssm.Estimates;
import fastlssm.Outlier;
import fastlssm.Panel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The tables of a panel's estimates: the fills, their errors, the states and the outliers. */
public final class EstimateFiles {
  private static final int STATE_DECIMALS = 7;
  private static final String OUTLIER_HEADER = "time,series,reading,expected,sd";

  private EstimateFiles() {}

  /** Returns the names that are written, with a suffix after each. */
  static List<String> names(FillRules rules, String suffix) {
    List<String> stems = new ArrayList<>(List.of("filled", "sd", "states"));
    if (rules.listOutliers()) {
      stems.add("outliers");
    }
    if (rules.interval().isPresent()) {
      stems.addAll(List.of("lower", "upper"));
    }
    return stems.stream().map(stem -> stem + suffix + ".csv").toList();
  }

  /** Starts writing the tables, with a suffix after each name. */
  static void write(
      OutputFolder folder, Estimates all, FillRules rules, String timeName, String suffix) {
    Panel panel = all.panel();
    Estimates shown = rules.applyTo(all);
    // An estimate keeps eight digits of its series' error bar, whatever the series' offset or unit.
    int[] decimals = new int[panel.series()];
    Arrays.setAll(
        decimals, m -> CsvBuffer.decimalsFor(all.standardDeviation(panel.steps() / 2, m)));
    EstimateRows rows = new EstimateRows(shown, decimals);
    Map<String, TableWriter.Row> tables = new LinkedHashMap<>();
    tables.put("filled", rows.of(shown::filledBlock));
    tables.put("sd", rows.of(shown::errorBlock));
    if (rules.interval().isPresent()) {
      double p = rules.interval().getAsDouble();
      tables.put("lower", rows.of(ends(shown, (n, m) -> shown.lower(n, m, p))));
      tables.put("upper", rows.of(ends(shown, (n, m) -> shown.upper(n, m, p))));
    }
    tables.forEach(
        (stem, row) ->
            folder.write(
                stem + suffix + ".csv", TableWriter.of(timeName, panel, panel.names(), row)));
    TableWriter.Row states =
        (step, csv) -> {
          for (double x : all.stateMean(step)) {
            csv.number(x, STATE_DECIMALS);
          }
        };
    List<String> dimensions = TableWriter.stateNames(all.stateMean(0).length);
    folder.write("states" + suffix + ".csv", TableWriter.of(timeName, panel, dimensions, states));
    if (rules.listOutliers()) {
      folder.write("outliers" + suffix + ".csv", out -> outliers(out, all, decimals));
    }
    folder.retire("outliers" + suffix + ".csv", OUTLIER_HEADER);
    retireIntervals(folder, suffix);
  }

  /**
   * Has the lower.csv and upper.csv of an earlier run removed, unless this run writes them. Their
   * headers tell them from a user's own files of those names.
   */
  static void retireIntervals(OutputFolder folder, String suffix) {
    folder
        .header("sd" + suffix + ".csv")
        .ifPresent(
            header -> {
              folder.retire("lower" + suffix + ".csv", header);
              folder.retire("upper" + suffix + ".csv", header);
            });
  }

  /** Returns the ends of the estimates' intervals, and the readings between them. */
  private static EstimateRows.Blocks ends(Estimates estimates, Panel.Cells end) {
    Panel panel = estimates.panel();
    return (from, count) -> {
      double[][] block = new double[panel.series()][count];
      for (int n = from; n < from + count; n++) {
        for (int m = 0; m < block.length; m++) {
          block[m][n - from] = estimates.isEstimated(n, m) ? end.at(n, m) : panel.value(n, m);
        }
      }
      return block;
    };
  }

  private static void outliers(OutputStream out, Estimates estimates, int[] decimals)
      throws IOException {
    Panel panel = estimates.panel();
    CsvBuffer csv = new CsvBuffer().raw(OUTLIER_HEADER).endRow();
    for (Outlier outlier : estimates.outliers()) {
      csv.raw(panel.timeline().label(outlier.step()))
          .text(panel.names().get(outlier.series()))
          .number(outlier.reading(), CsvBuffer.EXACT)
          .number(outlier.expected(), decimals[outlier.series()])
          .number(outlier.standardDeviation(), decimals[outlier.series()])
          .endRow();
    }
    csv.drainTo(out);
  }
}
