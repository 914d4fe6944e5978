package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.chain.BackwardStep;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.List;

/**
 * Sums one group's share of the {@link LagSums}, beside the sums of a {@link MomentSink}. Both
 * matrices are sums over the pairs of consecutive readings: Σ h⟨xxᵀ⟩ is that of both states' second
 * moments, less the ordinary sum.
 */
final class LinkedSink implements BlockSink {
  private final LinkedSource source;
  private final MomentSink plain;
  private final Arena arena;
  private final int d;

  /** The vectors of the two sums, by dimension, column and lane. */
  private final int linear;

  private final int quadratic;

  /** The packed ⟨x[n+1] x[n]ᵀ + x[n] x[n+1]ᵀ⟩ of a step. */
  private final int pair;

  LinkedSink(LinkedSource source, MomentSink plain) {
    this.source = source;
    this.plain = plain;
    arena = source.arena;
    d = source.d;
    linear = arena.take((long) d * source.columns);
    quadratic = arena.take((long) d * source.columns);
    pair = arena.take(Packed.size(d));
  }

  @Override
  public void accept(int step, BackwardStep result, int mean, int stride) {
    Arithmetic arithmetic = arena.arithmetic;
    double[] w = arena.memory();
    MaskProducts crosses = source.links;
    MaskProducts seconds = source.squaredLinks;
    int from = step - step % source.chunk;
    int count = Math.min(source.chunk, source.length() - from);
    boolean continues = crosses.continues(step + 1, from + 1, from + 1 + count);
    arithmetic.symmetricCrossMoment(
        w, d, result.cross, mean + stride, mean, continues ? pair : crosses.running);
    if (continues) {
      arithmetic.add(w, Packed.size(d), pair, crosses.running);
    }
    arithmetic.secondMoment(w, d, result.sigma, mean, seconds.running, continues);
    arithmetic.secondMoment(w, d, result.next, mean + stride, seconds.running, true);
    crosses.take(step + 1, from + 1);
    seconds.take(step + 1, from + 1);
    plain.accept(step, result, mean, stride);
    if (step == from) {
      source.expand(from, count);
      gather(from, count, crosses, source.linear, mean, linear);
      gather(from, count, seconds, source.quadratic, mean, quadratic);
    }
  }

  /** Adds a chunk to one of the sums. The last chunk, which comes first, overwrites. */
  private void gather(
      int from, int count, MaskProducts matrix, int coefficients, int mean, int vector) {
    boolean add = from + count < source.length();
    int width = source.columns * arena.lanes;
    matrix.gather(from + 1, count, add);
    source.combine(from, count, coefficients);
    arena.arithmetic.multiply(
        arena.memory(),
        d,
        source.columns,
        count,
        mean,
        source.stride,
        source.shifts,
        width,
        vector,
        width,
        add);
  }

  /** Returns one series' sums over all the groups. */
  static LagSums total(List<LinkedSink> groups, int series) {
    int d = groups.get(0).d;
    long starts = 0;
    double[] linear = new double[Packed.size(d) + d + 1];
    double[] quadratic = new double[linear.length];
    for (LinkedSink group : groups) {
      LinkedSource source = group.source;
      starts += source.starts[series];
      group.addMatrix(linear, 1, source.links.sum(series));
      group.addRest(linear, group.linear, series, source.linearSquares[series]);
      group.addMatrix(quadratic, 1, source.squaredLinks.sum(series));
      group.addMatrix(quadratic, -1, source.products.sum(series));
      group.addRest(quadratic, group.quadratic, series, source.quadraticSquares[series]);
    }
    return new LagSums(starts, form(d, linear), form(d, quadratic));
  }

  /** Adds to a total that holds a packed matrix, a vector and then the squares. */
  private void addMatrix(double[] total, double sign, int sum) {
    for (int p = 0; p < Packed.size(d); p++) {
      total[p] += sign * arena.memory()[sum + p];
    }
  }

  private void addRest(double[] total, int vector, int series, double squares) {
    int lanes = arena.lanes;
    for (int i = 0; i < d; i++) {
      total[Packed.size(d) + i] +=
          Lanes.sum(lanes, arena.memory(), vector + (i * source.columns + series) * lanes);
    }
    total[total.length - 1] += squares;
  }

  private static LagSums.Form form(int d, double[] total) {
    double[] second = new double[d * d];
    double[] weighted = new double[d];
    Packed.unpack(d, total, 0, second, 0);
    System.arraycopy(total, Packed.size(d), weighted, 0, d);
    return new LagSums.Form(total[total.length - 1], weighted, second);
  }
}
