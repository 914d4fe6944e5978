package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BlockSource;
import fastlssm.kernels.internal.chain.Segments;
import fastlssm.kernels.internal.chain.SharedCoupling;
import fastlssm.kernels.internal.masked.MaskedTerms.Role;
import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/** One group's readings in lane order, and the products that turn them into blocks. */
sealed class MaskedSource extends BlockSource permits LinkedSource {
  /** Steps × lanes in a chunk: its buffers then fit the second-level cache at usual sizes. */
  static final int CHUNK_STATES = 256;

  final int terms;

  /** The terms that have values as well as a mask: the series, and the initial state's role. */
  final int columns;

  final MaskProducts products;

  /** The mask of the step before each segment and of the step after it, if there is a margin. */
  final MaskBits edges;

  /** The number of readings of each series, and the sum of their squares. */
  final long[] counts;

  final double[] squares;

  final int d;

  /** The terms of the current pass. */
  MaskedTerms table;

  /** The steps beyond each end of a segment that are kept as well. */
  private final int margin;

  private final SharedCoupling coupling;

  /**
   * By step, column and lane. A gap is +0 and a reading of zero is −0, so that it implies the mask.
   */
  private final int data;

  /** For each step, a bit for each lane whose state has no successor. */
  private final long[] cuts;

  MaskedSource(Arena arena, MaskedTerms table, int d, int series, int length, int margin) {
    super(arena, Math.min(CHUNK_STATES / arena.lanes, length), d);
    this.d = d;
    this.table = table;
    terms = series + MaskedTerms.ROLES;
    columns = table.term(Role.INITIAL) + 1;
    this.margin = margin;
    int before = margin * columns * arena.lanes;
    products = new MaskProducts(arena, d, new MaskBits(arena.lanes, terms, length), chunk);
    edges = new MaskBits(arena.lanes, terms, 2);

    coupling = new SharedCoupling(arena, d);
    data = arena.take((length + 1L + 2L * margin) * columns) + before;
    cuts = new long[length];
    counts = new long[columns];
    squares = new double[columns];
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
    for (int step = -margin; step < segments.length() + margin; step++) {
      boolean own = step >= 0 && step < segments.length();
      for (int lane = 0; lane < lanes; lane++) {
        int state = segments.state(group, lane, step);
        if (state < 0) {
          continue;
        }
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

          row[table.term(Role.SUCCESSOR)] = 1;
        }
        if (position < lengths[sequence]) {
          row[table.term(Role.PREDECESSOR)] = 1;
        } else if (own) {
          cuts[step] |= 1L << lane;
        }
        if (own) {
          store(row, values(step) + lane);
          products.bits.set(step, lane, row);
        } else {
          storeUncounted(row, values(step) + lane);
          edges.set(step < 0 ? 0 : 1, lane, row);
        }
      }
    }
  }

  private void store(double[] row, int at) {
    double[] w = arena.memory();
    for (int m = 0, p = at; m < columns; m++, p += arena.lanes) {
      double y = Gaps.encoded(row[m]);
      w[p] = y;
      counts[m] -= Gaps.present(row[m]);
      squares[m] += y * y;
    }
  }

  private void storeUncounted(double[] row, int at) {
    for (int m = 0; m < columns; m++) {
      arena.memory()[at + m * arena.lanes] = Gaps.encoded(row[m]);
    }
  }

  /** Takes up the terms of a pass. Where a residual persists, its pairs add the rest of a block. */
  void refresh(MaskedTerms current) {
    table = current;
    products.refresh(table.blocks, m -> 1 - Math.pow(table.persistence[m], 2));
    if (table.basis == null) {
      coupling.set(1, table.coupling);
    } else {
      coupling.set(table.basis);
    }
  }

  /** Returns where the readings of a step lie. */
  int values(int step) {
    return data + step * columns * arena.lanes;
  }

  long cuts(int step) {
    return cuts[step];
  }

  int length() {
    return cuts.length;
  }

  @Override
  public void load(int from, int count, int to) {
    loadRight(from, count, to);
    products.build(from, count, to, stride);
  }

  @Override
  public void loadRight(int from, int count, int to) {
    int right = to + Packed.size(d) * arena.lanes;
    arena.arithmetic.weigh(
        arena.memory(), count, d, columns, values(from), table.vectors, right, stride);
  }

  /**
   * The roles are part of the mask, so a cut changes it. A linked block also depends on its
   * neighbours.
   */
  @Override
  public boolean repeats(int from, int count) {
    return from >= 2
        && from + count < length()
        && cuts[from] == 0
        && products.bits.constant(from - 2, from + count);
  }

  @Override
  public boolean endsChains() {
    return cuts[length() - 1] == products.bits.allLanes;
  }

  @Override
  public int coupling(int step, boolean transposed) {
    return coupling.get(cuts[step], transposed);
  }

  @Override
  public int turns(int step) {
    return coupling.turns(cuts[step]);
  }
}
