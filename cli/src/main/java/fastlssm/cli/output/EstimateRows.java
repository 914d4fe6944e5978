package fastlssm.cli.output;

import fastlssm.Estimates;
import fastlssm.Panel;

/** The rows of the tables in which the estimates are rounded and the other cells are exact. */
final class EstimateRows {
  /** The most steps in a block, and the most cells unless one step has more. */
  private static final int STEPS = 128;

  private static final int CELLS = 1 << 19;

  /** The cells of some steps, by series and step. */
  interface Blocks {
    double[][] at(int from, int count);
  }

  private final Estimates estimates;
  private final int[] decimals;
  private final int steps;

  /**
   * Whether rounding leaves all of a series' readings as they are. Its cells then take one path,
   * whatever the gaps.
   */
  private final boolean[] roundsAll;

  /** Takes the decimals of each series' estimates. */
  EstimateRows(Estimates estimates, int[] decimals) {
    this.estimates = estimates;
    this.decimals = decimals;
    steps = Math.max(1, Math.min(STEPS, CELLS / decimals.length));
    roundsAll = new boolean[decimals.length];
    for (int m = 0; m < roundsAll.length; m++) {
      roundsAll[m] = readingsSurvive(estimates.panel(), m, decimals[m]);
    }
  }

  private static boolean readingsSurvive(Panel panel, int series, int decimals) {
    for (int step = 0; step < panel.steps(); step++) {
      if (!CsvBuffer.survives(panel.value(step, series), decimals)) {
        return false;
      }
    }
    return true;
  }

  /** Returns one table's rows, which must be taken in order. */
  TableWriter.Row of(Blocks blocks) {
    return new TableWriter.Row() {
      private double[][] block = {};

      @Override
      public void add(int step, CsvBuffer csv) {
        int row = step % steps;
        if (row == 0) {
          block = blocks.at(step, Math.min(steps, estimates.panel().steps() - step));
        }
        format(block, row, step, csv);
      }
    };
  }

  private void format(double[][] block, int row, int step, CsvBuffer csv) {
    for (int m = 0; m != block.length; m++) {
      boolean rounded = roundsAll[m] || estimates.isEstimated(step, m);
      csv.number(block[m][row], rounded ? decimals[m] : CsvBuffer.EXACT);
    }
  }
}
