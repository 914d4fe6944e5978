package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The two products of one group's mask with packed blocks: the one that builds Ψ[n,n] from the
 * terms, and the one that sums ⟨xxᵀ⟩ for each term. Both work on plain rows, one for each run of
 * the mask.
 */
final class MaskProducts {
  final MaskBits bits;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final int lanes;
  private final int terms;
  private final int block;

  /** The doubles from one plain row to the next. */
  private final int width;

  /** The plain rows: each term's P, each term's sum, and one for each run of a chunk. */
  private final int blocks;

  private final int sums;
  private final int rows;

  private final int scratch;

  /** The mask of each stretch that has been built, and the transpose of each chunk's. */
  private final Map<Long, int[]> masks = new HashMap<>();

  private final int[] @Nullable [] transposes;

  private final int chunk;

  MaskProducts(Arena arena, int d, int terms, int length, int chunk) {
    this.arena = arena;
    this.terms = terms;
    this.chunk = chunk;
    arithmetic = arena.arithmetic;
    lanes = arena.lanes;
    block = Packed.size(d);
    width = arithmetic.subsetWidth(block);
    bits = new MaskBits(lanes, terms, length);
    blocks = takeRows(terms);
    sums = takeRows(terms);
    rows = takeRows(chunk * lanes);
    scratch = arena.take((arithmetic.subsetScratch(terms, chunk * lanes) + lanes - 1) / lanes);

    transposes = new int[(length + chunk - 1) / chunk][];
  }

  /** Rows are read four at a time, so three more are reserved. */
  private int takeRows(int count) {
    return arena.take((count + 3L) * width / lanes);
  }

  /** Takes up the terms' packed blocks, which are {@code columns} apart. */
  void refresh(double[] table, int columns) {
    for (int m = 0; m < terms; m++) {
      System.arraycopy(table, m * columns, arena.memory(), blocks + m * width, block);
    }
  }

  /** Writes Σ mask·P of some steps in lane order, {@code stride} apart. */
  void build(int from, int count, int to, int stride) {
    double[] w = arena.memory();
    int[] words =
        masks.computeIfAbsent(
            (long) from << Integer.SIZE | count, stretch -> bits.byRun(from, count));
    int runs = bits.runs(from, count);
    arithmetic.sumSubsets(w, runs, width, terms, words, blocks, rows, false, scratch);
    for (int step = from, at = to, row = rows; step < from + count; step++, at += stride) {
      long starts = bits.starts(step, from);
      if (starts == bits.allLanes) {
        arithmetic.interleave(w, block, row, width, at);
        row += lanes * width;
        continue;
      }
      arena.copy(at - stride, at, block);
      for (long left = starts; left != 0; left &= left - 1, row += width) {
        Lanes.put(lanes, block, w, row, w, at + Long.numberOfTrailingZeros(left));
      }
    }
  }

  /**
   * Takes the sums of the runs that start at a step, and leaves zeros in their lanes unless all do.
   *
   * @param from the first step of its chunk
   * @param running the packed sums in lane order
   */
  void take(int step, int from, int running) {
    double[] w = arena.memory();
    long starts = bits.starts(step, from);
    int row = rows + bits.runs(from, step - from) * width;
    if (starts == bits.allLanes) {
      arithmetic.deinterleave(w, block, running, row, width);
      return;
    }
    for (long left = starts; left != 0; left &= left - 1, row += width) {
      int lane = running + Long.numberOfTrailingZeros(left);
      Lanes.get(lanes, block, w, lane, w, row);
      Lanes.clear(lanes, block, w, lane);
    }
  }

  /** Adds the runs that were taken from a chunk to each term's sum, or overwrites that. */
  void gather(int from, int count, boolean add) {
    int[] mask = transposes[from / chunk];
    if (mask == null) {
      mask = bits.byTerm(from, count);
      transposes[from / chunk] = mask;
    }
    arithmetic.sumSubsets(
        arena.memory(), terms, width, bits.runs(from, count), mask, rows, sums, add, scratch);
  }

  /** Returns where a term's packed sum lies, as plain doubles. */
  int sum(int term) {
    return sums + term * width;
  }
}
