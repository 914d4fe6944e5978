package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BackwardStep;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;

/** Sums one group's moments under each term's mask, a chunk at a time, while they are in cache. */
final class MomentSink implements BlockSink {
  final MaskedSource source;

  /** Σ y·⟨x⟩, by dimension, term and lane. */
  final int weighted;

  /** Σ ⟨x[n+1] x[n]ᵀ⟩, by row, column and lane. */
  final int cross;

  /** The packed Σ ⟨xxᵀ⟩ of the run that each lane is in. */
  private final int running;

  private final Arena arena;
  private final MaskProducts products;
  private final int d;

  private final int successor;

  /** Whether any lane's run goes on at the next step. */
  private boolean carried;

  private int runsLeft;

  /** The latest steps whose μ[n+1] μ[n]ᵀ is not yet in {@link #cross}. */
  private int pending;

  MomentSink(MaskedSource source, int d) {
    this.source = source;
    this.d = d;
    arena = source.arena;
    products = source.products;
    weighted = arena.take((long) d * source.terms);
    cross = arena.take((long) d * d);
    running = arena.take(Packed.size(d));

    successor = arena.take(d);
  }

  @Override
  public void accept(int step, BackwardStep result, int mean, int stride) {
    double[] w = arena.memory();
    if (step == source.length() - 1) {
      arena.clear(cross, d * d);
      pending = 0;
    }
    arena.arithmetic.add(w, d * d, result.cross, cross);
    addMeanProducts(step, mean, stride);
    if (carried) {
      arena.arithmetic.addSecondMoment(w, d, result.sigma, mean, running);
    } else {
      arena.arithmetic.secondMoment(w, d, result.sigma, mean, running);
    }
    take(step, mean, stride);
  }

  /** Adds μ[n+1] μ[n]ᵀ for many steps in one product, and leaves out the lanes that are cut. */
  private void addMeanProducts(int step, int mean, int stride) {
    long cuts = source.cuts(step);
    if (cuts == 0) {
      pending++;
      if (step % source.chunk == 0) {
        addProducts(pending, mean + stride, mean, stride);
        pending = 0;
      }
      return;
    }
    if (pending > 0) {
      addProducts(pending, mean + 2 * stride, mean + stride, stride);
      pending = 0;
    }
    arena.copy(mean + stride, successor, d);
    for (long left = cuts; left != 0; left &= left - 1) {
      Lanes.clear(arena.lanes, d, arena.memory(), successor + Long.numberOfTrailingZeros(left));
    }
    addProducts(1, successor, mean, stride);
  }

  private void addProducts(int steps, int next, int mean, int stride) {
    arena.arithmetic.multiply(
        arena.memory(), d, d, steps, next, stride, mean, stride, cross, d * arena.lanes, true);
  }

  /** Hands on the runs that start at a step, and sums the chunk if that does too. */
  void take(int step, int mean, int stride) {
    int from = step - step % source.chunk;
    int count = Math.min(source.chunk, source.length() - from);
    if (step == from + count - 1) {
      runsLeft = products.bits.runs(from, count);
    }
    long starts = products.bits.starts(step, from);
    runsLeft = products.take(starts, running, runsLeft);
    carried = starts != products.bits.allLanes;
    if (step == from) {
      // The last chunk, which comes first, overwrites.
      boolean add = from + count < source.length();
      int width = source.terms * arena.lanes;
      products.gather(from, count, add);
      arena.prefetch(source.values(from), source.values(from + count));
      arena.arithmetic.multiply(
          arena.memory(),
          d,
          source.terms,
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
}
