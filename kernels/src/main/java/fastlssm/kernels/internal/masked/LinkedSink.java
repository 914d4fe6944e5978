package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BackwardStep;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.List;

/** Sums one group's share of the {@link LagSums}, beside the sums of a {@link MomentSink}. */
final class LinkedSink implements BlockSink {
  private final LinkedSource source;
  private final MomentSink plain;
  private final Arena arena;
  private final int d;
  private final int block;

  /** Each holds a packed matrix and then a vector, by entry, term and lane. */
  private final int linear;

  private final int quadratic;

  /** The packed ⟨x[n+1] x[n]ᵀ + x[n] x[n+1]ᵀ⟩ of each step in a chunk. */
  private final int pairs;

  /** The packed ⟨xxᵀ⟩ of each step in a chunk. */
  private final int moments;

  LinkedSink(LinkedSource source, MomentSink plain) {
    this.source = source;
    this.plain = plain;
    arena = source.arena;
    d = source.d;
    block = Packed.size(d);
    linear = arena.take((long) (block + d) * source.terms);
    quadratic = arena.take((long) (block + d) * source.terms);
    pairs = arena.take((source.chunk + 1L) * (block + d));
    moments = arena.take((source.chunk + 1L) * (block + d));
  }

  @Override
  public void accept(int step, BackwardStep result, int mean, int stride) {
    int slot = step % source.chunk;
    arena.arithmetic.symmetricCrossMoment(
        arena.memory(), d, result.cross, mean + stride, mean, pairs + slot * stride);
    arena.arithmetic.secondMoment(
        arena.memory(), d, result.sigma, mean, moments + slot * stride, false);
    plain.accept(step, result, mean, stride);
    if (slot == 0) {
      source.expand(step, Math.min(source.chunk, source.length() - step));
      gather(step, source.linear, pairs, mean, linear);
      gather(step, source.quadratic, moments, mean, quadratic);
    }
  }

  /** Adds the chunk that starts at {@code from}. The last chunk, which comes first, overwrites. */
  private void gather(int from, int coefficients, int blocks, int mean, int second) {
    double[] w = arena.memory();
    int count = Math.min(source.chunk, source.length() - from);
    boolean add = from + count < source.length();
    int terms = source.terms;
    int width = terms * arena.lanes;
    int weighted = second + block * width;
    source.combine(from, count, coefficients);
    arena.arithmetic.multiply(
        w, block, terms, count, blocks, source.stride, source.weights, width, second, width, add);
    arena.arithmetic.multiply(
        w, d, terms, count, mean, source.stride, source.shifts, width, weighted, width, add);
  }

  /** Returns one series' sums over all the groups. */
  static LagSums total(List<LinkedSink> groups, int series) {
    int d = groups.get(0).d;
    long starts = 0;
    double[] linear = new double[Packed.size(d) + d + 1];
    double[] quadratic = new double[linear.length];
    for (LinkedSink group : groups) {
      starts += group.source.starts[series];
      group.addTo(linear, group.linear, series, group.source.linearSquares[series]);
      group.addTo(quadratic, group.quadratic, series, group.source.quadraticSquares[series]);
    }
    return new LagSums(starts, form(d, linear), form(d, quadratic));
  }

  /** Adds to a total that holds a packed matrix, a vector and then the squares. */
  private void addTo(double[] total, int sums, int series, double squares) {
    int lanes = arena.lanes;
    for (int p = 0; p < block + d; p++) {
      total[p] += Lanes.sum(lanes, arena.memory(), sums + (p * source.terms + series) * lanes);
    }
    total[block + d] += squares;
  }

  private static LagSums.Form form(int d, double[] total) {
    double[] second = new double[d * d];
    double[] weighted = new double[d];
    Packed.unpack(d, total, 0, second, 0);
    System.arraycopy(total, Packed.size(d), weighted, 0, d);
    return new LagSums.Form(total[total.length - 1], weighted, second);
  }
}
