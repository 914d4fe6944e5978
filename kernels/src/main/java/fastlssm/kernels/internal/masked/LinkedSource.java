package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.Segments;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/**
 * Builds the blocks when each series' residual is an AR(1) process, which links a reading to the
 * one before it. With the mask o, the mask q = o o₊ of the pairs, h = o₋ + o₊ − 1 and sums over the
 * series:
 *
 * <pre>
 * Ψ[n,n]    = Σ o(1 − φ²) P + Σ (q₋ + q) φ²P
 * v[n]      = Σ ((1 + φ²h) y − φo(y₋ + y₊)) u
 * −Ψ[n,n+1] = B + Σ q φP
 * </pre>
 *
 * <p>An initial state has no readings, so no link crosses from one sequence to the next. While the
 * terms have no persistence, this is a plain {@link MaskedSource}.
 */
final class LinkedSource extends MaskedSource {
  /** The mask of the steps last expanded and of one more at each end, by step, column and lane. */
  private final int mask;

  /**
   * The mask of every step and of one more at each end, by step and column, a bit for each lane.
   */
  private final byte[] patterns;

  /** The result of {@link #combine}, by step, column and lane. */
  final int shifts;

  /** The coefficients that give o(y₋ + y₊), and those that give hy. */
  final int linear;

  final int quadratic;

  /** The products with q, for φP and for φ²P. Their step n + 1 is the pair of steps n and n + 1. */
  final MaskProducts links;

  final MaskProducts squaredLinks;

  /** For each series, the parts of its {@link LagSums} that depend on the readings alone. */
  final long[] starts;

  final double[] linearSquares;
  final double[] quadraticSquares;

  /** The coefficients of v[n]. */
  private final int whitening;

  /** The doubles in a packed block. */
  private final int packed;

  /** Σ q φ²P of the steps that are being loaded, and of the one before. */
  private final int pairBlocks;

  /** Σ q φP of one chunk. Building it for each pass costs little more than keeping it would. */
  private final int linkBlocks;

  /** The first step of that chunk, or −1. */
  private int linkedFrom;

  private final int sum;

  LinkedSource(Arena arena, MaskedTerms table, int d, int series, int length) {
    super(arena, table, d, series, length, 1);
    mask = arena.take((chunk + 2L) * columns) + columns * arena.lanes;
    patterns = new byte[(length + 2) * columns];
    shifts = arena.take((long) chunk * columns);
    linear = arena.take(3L * columns);
    quadratic = arena.take(3L * columns);
    whitening = arena.take(3L * columns);
    MaskBits pairs = new MaskBits(arena.lanes, terms, length + 1);
    links = new MaskProducts(arena, d, pairs, chunk);
    squaredLinks = new MaskProducts(arena, d, pairs, chunk + 1);
    packed = Packed.size(d) * arena.lanes;
    pairBlocks = arena.take((chunk + 1L) * Packed.size(d));
    linkBlocks = arena.take((long) chunk * Packed.size(d));
    sum = arena.take((long) d * d);
    starts = new long[series];
    linearSquares = new double[series];
    quadraticSquares = new double[series];
  }

  @Override
  void repack(Readings readings, Segments segments, int group) {
    super.repack(readings, segments, group);
    links.bits.setPairs(products.bits, edges);
    for (int step = -1; step <= length(); step++) {
      setPatterns(step);
    }
    for (int m = 0; m < columns; m++) {
      setCoefficients(linear, m, 0, 0, 1);
      setCoefficients(quadratic, m, 0, 1, 0);
    }
    for (int step = 0; step < length(); step++) {
      addSquares(step);
    }
  }

  private void setPatterns(int step) {
    double[] w = arena.memory();
    for (int m = 0, p = values(step); m < columns; m++) {
      long pattern = 0;
      for (int lane = 0; lane < arena.lanes; lane++, p++) {
        // Only +0 is a gap. Gaps fall at random, so a branch would often be mispredicted.
        long bits = Double.doubleToRawLongBits(w[p]);
        pattern |= ((bits | -bits) >>> 63) << lane;
      }
      patterns[(step + 1) * columns + m] = (byte) pattern;
    }
  }

  private void addSquares(int step) {
    double[] w = arena.memory();
    int row = columns * arena.lanes;
    int at = values(step);
    expand(step, 1);
    for (int m = 0, p = 0; m < starts.length; m++) {
      for (int lane = 0; lane < arena.lanes; lane++, p++) {
        double y = w[at + p];
        double before = w[mask + p - row];
        starts[m] += (long) (w[mask + p] * (1 - before));
        linearSquares[m] += 2 * y * w[at + p - row];
        quadraticSquares[m] += (before + w[mask + p + row] - 1) * y * y;
      }
    }
  }

  private void setCoefficients(int to, int term, double... coefficients) {
    for (int i = 0; i < coefficients.length; i++) {
      int at = to + (3 * term + i) * arena.lanes;
      Arrays.fill(arena.memory(), at, at + arena.lanes, coefficients[i]);
    }
  }

  @Override
  void refresh(MaskedTerms current) {
    super.refresh(current);
    linkedFrom = -1;
    links.refresh(table.blocks, m -> table.persistence[m]);
    squaredLinks.refresh(table.blocks, m -> Math.pow(table.persistence[m], 2));
    for (int m = 0; m < columns; m++) {
      double phi = table.persistence[m];
      setCoefficients(whitening, m, 1, phi * phi, -phi);
    }
  }

  /** Fills {@link #mask}. */
  void expand(int from, int count) {
    int row = columns * arena.lanes;
    arena.arithmetic.spread(
        arena.memory(), (count + 2) * columns, patterns, from * columns, mask - row);
  }

  /** Fills {@link #shifts}, for the steps that were last expanded. */
  void combine(int from, int count, int coefficients) {
    arena.arithmetic.combineNeighbours(
        arena.memory(), count, columns, values(from), mask, coefficients, shifts);
  }

  @Override
  public void load(int from, int count, int to) {
    super.load(from, count, to);
    if (table.linked) {
      double[] w = arena.memory();
      squaredLinks.build(from, count + 1, pairBlocks, packed);
      for (int i = 0, pair = pairBlocks; i != count; i++, pair += packed) {
        arena.arithmetic.add(w, Packed.size(d), pair, to + i * stride);
        arena.arithmetic.add(w, Packed.size(d), pair + packed, to + i * stride);
      }
    }
  }

  @Override
  public void loadRight(int from, int count, int to) {
    if (!table.linked) {
      super.loadRight(from, count, to);
      return;
    }
    expand(from, count);
    combine(from, count, whitening);
    arena.arithmetic.weigh(
        arena.memory(), count, d, columns, shifts, table.vectors, to + packed, stride);
  }

  @Override
  public int coupling(int step, boolean transposed) {
    int shared = super.coupling(step, transposed);
    if (!table.linked) {
      return shared;
    }
    int from = step - step % chunk;
    if (from != linkedFrom) {
      links.build(from + 1, Math.min(chunk, length() - from), linkBlocks, packed);
      linkedFrom = from;
    }
    // The links are symmetric, so they serve the transpose too.
    arena.arithmetic.unpack(arena.memory(), d, linkBlocks + (step - from) * packed, sum);
    arena.arithmetic.add(arena.memory(), d * d, shared, sum);
    return sum;
  }
}
