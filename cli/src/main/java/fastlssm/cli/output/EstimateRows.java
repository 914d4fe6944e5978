package fastlssm.cli.output;

import fastlssm.Estimates;

/**
 * Rows, taken in order, in which the estimates are rounded and the other cells are exact. A block
 * of steps is formatted series by series, estimates first, so that no branch depends on the gaps.
 */
final class EstimateRows implements TableWriter.Row {
  /** The most steps in a block, and the most cells unless one step has more. */
  private static final int STEPS = 128;

  private static final int CELLS = 1 << 19;

  /** The cells of some steps, by series and step. */
  interface Blocks {
    double[][] at(int from, int count);
  }

  private final Estimates estimates;
  private final int[] decimals;
  private final Blocks blocks;
  private final CsvBuffer cells = new CsvBuffer();

  /** Where each cell of the block begins and ends in its text, by step and series. */
  private final int[] spans;

  /** One series' estimated steps from the front, and the others from the back. */
  private final int[] order;

  /** Takes the decimals of each series' estimates. */
  EstimateRows(Estimates estimates, int[] decimals, Blocks blocks) {
    this.estimates = estimates;
    this.decimals = decimals;
    this.blocks = blocks;
    order = new int[Math.max(1, Math.min(STEPS, CELLS / decimals.length))];
    spans = new int[2 * order.length * decimals.length];
  }

  @Override
  public void add(int step, CsvBuffer csv) {
    int row = step % order.length;
    if (row == 0) {
      format(step, Math.min(order.length, estimates.panel().steps() - step));
    }
    csv.copy(cells, spans, 2 * row * decimals.length, decimals.length);
  }

  private void format(int from, int count) {
    double[][] block = blocks.at(from, count);
    cells.clear();
    for (int m = 0; m < block.length; m++) {
      int estimated = sort(m, from, count);
      format(m, block[m], 0, estimated, decimals[m]);
      format(m, block[m], estimated, count, CsvBuffer.EXACT);
    }
  }

  private void format(int series, double[] values, int first, int end, int places) {
    for (int i = first; i < end; i++) {
      int at = 2 * (order[i] * decimals.length + series);
      spans[at] = cells.size();
      spans[at + 1] = cells.number(values[order[i]], places).size();
    }
  }

  /** Fills {@link #order}, and returns the number of estimates. */
  private int sort(int series, int from, int count) {
    int front = 0;
    for (int n = 0; n < count; n++) {
      order[front] = n;
      order[count - 1 - n + front] = n;
      front += estimates.isEstimated(from + n, series) ? 1 : 0;
    }
    return front;
  }
}
