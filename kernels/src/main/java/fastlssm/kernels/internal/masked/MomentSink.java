package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BackwardStep;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.memory.Lanes;

/**
 * Sums one group's moments under each term's mask, a chunk at a time, while they are in cache. It
 * changes no field as it goes, since two threads' sinks may share a cache line.
 */
final class MomentSink implements BlockSink {
  final MaskedSource source;

  /** Σ y·⟨x⟩, by dimension, column and lane. */
  final int weighted;

  /** Σ ⟨x[n+1] x[n]ᵀ⟩, by row, column and lane. */
  final int cross;

  private final Arena arena;
  private final MaskProducts products;
  private final int d;

  private final int successor;

  MomentSink(MaskedSource source, int d) {
    this.source = source;
    this.d = d;
    arena = source.arena;
    products = source.products;
    weighted = arena.take((long) d * source.columns);
    cross = arena.take((long) d * d);

    successor = arena.take(d);
  }

  @Override
  public void accept(int step, BackwardStep result, int mean, int stride) {
    double[] w = arena.memory();
    int from = step - step % source.chunk;
    int end = Math.min(from + source.chunk, source.length());
    if (step == source.length() - 1) {
      arena.clear(cross, d * d);
    }
    arena.arithmetic.add(w, d * d, result.cross, cross);
    arena.arithmetic.secondMoment(
        w, d, result.sigma, mean, products.running, products.continues(step, from, end));
    products.take(step, from);
    if (step == from) {
      addMeanProducts(from, end, mean, stride);
      gather(from, end - from, mean, stride);
    }
  }

  /**
   * Adds a chunk's μ[n+1] μ[n]ᵀ in as few products as its cuts allow, and leaves out the lanes that
   * are cut.
   */
  private void addMeanProducts(int from, int end, int mean, int stride) {
    for (int step = from, first = from; step <= end; step++) {
      if (step < end && source.cuts(step) == 0) {
        continue;
      }
      int at = mean + (first - from) * stride;
      if (step > first) {
        addProducts(step - first, at + stride, at, stride);
      }
      if (step < end) {
        at = mean + (step - from) * stride;
        arena.copy(at + stride, successor, d);
        for (long left = source.cuts(step); left != 0; left &= left - 1) {
          Lanes.clear(arena.lanes, d, arena.memory(), successor + Long.numberOfTrailingZeros(left));
        }
        addProducts(1, successor, at, stride);
      }
      first = step + 1;
    }
  }

  private void addProducts(int steps, int next, int mean, int stride) {
    arena.arithmetic.multiply(
        arena.memory(), d, d, steps, next, stride, mean, stride, cross, d * arena.lanes, true);
  }

  /** Adds a chunk whose runs have been taken. The last chunk, which comes first, overwrites. */
  void gather(int from, int count, int mean, int stride) {
    boolean add = from + count < source.length();
    int width = source.columns * arena.lanes;
    products.gather(from, count, add);
    arena.prefetch(source.values(from), source.values(from + count));
    arena.arithmetic.multiply(
        arena.memory(),
        d,
        source.columns,
        count,
        mean,
        stride,
        source.values(from),
        width,
        weighted,
        width,
        add);
  }
}
