package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BackwardStep;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;

/** Sums one group's moments under each term's mask, a chunk at a time, while they are in cache. */
final class MomentSink implements BlockSink {
  final MaskedSource source;

  /** Σ mask·⟨xxᵀ⟩, by packed entry, term and lane. */
  final int second;

  /** Σ y·⟨x⟩, by dimension, term and lane. */
  final int weighted;

  /** Σ ⟨x[n+1] x[n]ᵀ⟩, by row, column and lane. */
  final int cross;

  /** The packed ⟨xxᵀ⟩ of each step in a chunk, laid out as the steps themselves are. */
  final int moments;

  private final Arena arena;
  private final int d;
  private final int successor;

  MomentSink(MaskedSource source, int d) {
    this.source = source;
    this.d = d;
    arena = source.arena;
    second = arena.take((long) Packed.size(d) * source.terms);
    weighted = arena.take((long) d * source.terms);
    cross = arena.take((long) d * d);
    moments = arena.take((source.chunk + 1L) * (Packed.size(d) + d));
    successor = arena.take(d);
  }

  @Override
  public void accept(int step, BackwardStep result, int mean, int stride) {
    double[] w = arena.memory();
    if (step == source.length() - 1) {
      arena.clear(cross, d * d);
    }

    int slot = step % source.chunk;
    arena.arithmetic.secondMoment(w, d, result.sigma, mean, moments + slot * stride);
    int next = mean + stride;
    if (source.cuts(step) != 0) {
      arena.copy(next, successor, d);
      next = successor;
      for (long left = source.cuts(step); left != 0; left &= left - 1) {
        Lanes.clear(arena.lanes, d, w, successor + Long.numberOfTrailingZeros(left));
      }
    }
    arena.arithmetic.addCrossMoment(w, d, result.cross, next, mean, cross);
    if (slot == 0) {
      gather(step, mean, stride);
    }
  }

  /** Adds the chunk that starts at {@code from}. The last chunk, which comes first, overwrites. */
  void gather(int from, int mean, int stride) {
    double[] w = arena.memory();
    int count = Math.min(source.chunk, source.length() - from);
    boolean add = from + count < source.length();
    int terms = source.terms;
    int width = terms * arena.lanes;
    source.expand(from, count);
    arena.arithmetic.multiply(
        w, Packed.size(d), terms, count, moments, stride, source.mask, width, second, width, add);
    arena.arithmetic.multiply(
        w, d, terms, count, mean, stride, source.values(from), width, weighted, width, add);
  }
}
