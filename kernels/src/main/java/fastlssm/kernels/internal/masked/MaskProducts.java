package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.function.IntToDoubleFunction;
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

  /** By first step: the mask of the stretch that was last built from there, and its steps. */
  private final int[][] masks;

  private final int[] counts;

  /** By first step, the transposed mask of each chunk, once it has been needed. */
  private final int[] @Nullable [] transposes;

  /** The packed sum of the run that each lane is in. */
  final int running;

  /** Prepares for stretches of at most {@code chunk} steps. */
  MaskProducts(Arena arena, int d, MaskBits bits, int chunk) {
    this.arena = arena;
    this.bits = bits;
    terms = bits.terms;
    arithmetic = arena.arithmetic;
    lanes = arena.lanes;
    block = Packed.size(d);
    width = arithmetic.subsetWidth(block);
    running = arena.take(block);
    masks = new int[bits.length()][];
    counts = new int[masks.length];
    transposes = new int[masks.length][];
    blocks = takeRows(terms);
    sums = takeRows(terms);
    rows = takeRows(chunk * lanes);
    scratch = arena.take((arithmetic.subsetScratch(terms, chunk * lanes) + lanes - 1) / lanes);
  }

  /** Rows are read four at a time, so three more are reserved. */
  private int takeRows(int count) {
    return arena.take((count + 3L) * width / lanes);
  }

  /** Takes up the terms' packed blocks, each times a factor. */
  void refresh(double[] table, IntToDoubleFunction factors) {
    double[] w = arena.memory();
    for (int m = 0; m < terms; m++) {
      double factor = factors.applyAsDouble(m);
      for (int p = 0, from = m * block, to = blocks + m * width; p < block; p++) {
        w[to + p] = factor * table[from + p];
      }
    }
  }

  /** Writes Σ mask·P of some steps in lane order, {@code stride} apart. */
  void build(int from, int count, int to, int stride) {
    double[] w = arena.memory();
    if (counts[from] != count) {
      masks[from] = bits.byRun(from, count);
      counts[from] = count;
    }
    int runs = bits.runs(from, count);
    arithmetic.sumSubsets(w, runs, width, terms, masks[from], blocks, rows, false, scratch);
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
   * Returns whether {@link #running} still holds some later steps of a chunk, so that this step
   * must be added to it and not replace it.
   */
  boolean continues(int step, int from, int end) {
    return step + 1 < end && bits.starts(step + 1, from) != bits.allLanes;
  }

  /**
   * Takes the sums of the runs that start at a step from {@link #running}, and leaves zeros in
   * their lanes unless all do.
   *
   * @param from the first step of its chunk
   */
  void take(int step, int from) {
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
    int[] mask = transposes[from];
    if (mask == null) {
      mask = bits.byTerm(from, count);
      transposes[from] = mask;
    }
    arithmetic.sumSubsets(
        arena.memory(), terms, width, bits.runs(from, count), mask, rows, sums, add, scratch);
  }

  /** Returns where a term's packed sum lies, as plain doubles. */
  int sum(int term) {
    return sums + term * width;
  }
}
