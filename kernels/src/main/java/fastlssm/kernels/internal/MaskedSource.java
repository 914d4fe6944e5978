package fastlssm.kernels.internal;

import fastlssm.kernels.internal.MaskedTerms.Role;
import java.util.Arrays;

/** One group's readings in lane order, and the products that turn them into blocks. */
final class MaskedSource extends BlockSource {
  /** Steps × lanes in a chunk: its buffers then fit the second-level cache at usual sizes. */
  static final int CHUNK_STATES = 256;

  final int terms;

  /** The mask and the values of the steps last expanded, by step, term and lane. */
  final int mask;

  final int values;

  /** The number of readings of each series, and the sum of their squares. */
  final long[] counts;

  final double[] squares;

  private final MaskedTerms table;
  private final SharedCoupling coupling;

  /** By step, term and lane, with NaN for a gap: half the traffic of a mask beside the values. */
  private final int data;

  /** For each step, a bit for each lane whose state has no successor. */
  private final long[] cuts;

  MaskedSource(Arena arena, MaskedTerms table, int d, int series, int length) {
    super(
        arena,
        Sizes.roundUp(Math.min(CHUNK_STATES / arena.lanes, length), 4),
        table.blockColumns,
        table.vectorColumns);
    this.table = table;
    terms = series + MaskedTerms.ROLES;
    mask = arena.take((long) chunk * terms);
    values = arena.take((long) chunk * terms);
    coupling = new SharedCoupling(arena, d);
    data = arena.take((long) length * terms);
    cuts = new long[length];
    counts = new long[series];
    squares = new double[series];
  }

  /** Copies a group's readings into the open arena. */
  void repack(Readings readings, Segments segments, int group) {
    int[] lengths = readings.lengths();
    int[] starts = new int[lengths.length];
    for (int s = 1; s < lengths.length; s++) {
      starts[s] = starts[s - 1] + lengths[s - 1] + 1;
    }
    int lanes = segments.lanes();
    double[] row = new double[terms];
    for (int step = 0; step < segments.length(); step++) {
      for (int lane = 0; lane < lanes; lane++) {
        int state = segments.state(group, lane, step);
        int found = Arrays.binarySearch(starts, state);
        int sequence = found >= 0 ? found : -found - 2;
        int position = state - starts[sequence];
        Arrays.fill(row, Double.NaN);
        if (position > lengths[sequence]) {
          row[table.term(Role.PADDING)] = 1;
        } else if (position == 0) {
          row[table.term(Role.INITIAL)] = 1;
        } else {
          readings.read(sequence, position - 1, row);
          tally(row);
          row[table.term(Role.SUCCESSOR)] = 1;
        }
        if (position < lengths[sequence]) {
          row[table.term(Role.PREDECESSOR)] = 1;
        } else {
          cuts[step] |= 1L << lane;
        }
        Lanes.put(lanes, terms, row, 0, arena.memory(), data + step * terms * lanes + lane);
      }
    }
  }

  private void tally(double[] row) {
    for (int m = 0; m < counts.length; m++) {
      if (!Double.isNaN(row[m])) {
        counts[m]++;
        squares[m] += row[m] * row[m];
      }
    }
  }

  /** Takes up the table's current coupling. */
  void refresh() {
    coupling.set(1, table.coupling);
  }

  /** Fills {@link #mask} and {@link #values}. */
  void expand(int from, int count) {
    int width = terms * arena.lanes;
    arena.arithmetic.split(arena.memory(), count * width, data + from * width, mask, values);
  }

  long cuts(int step) {
    return cuts[step];
  }

  int length() {
    return cuts.length;
  }

  @Override
  void load(int from, int count) {
    expand(from, count);
    arena.arithmetic.weigh(
        arena.memory(), count, table.blockColumns, terms, mask, table.blocks, diagonal);
    arena.arithmetic.weigh(
        arena.memory(), count, table.vectorColumns, terms, values, table.vectors, right);
  }

  @Override
  int coupling(int step, boolean transposed) {
    return coupling.get(cuts[step], transposed);
  }
}
