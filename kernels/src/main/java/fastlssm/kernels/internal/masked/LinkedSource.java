package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.Segments;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/**
 * Builds the blocks when each series' residual is an AR(1) process, which links a reading to the
 * one before it. With the mask o, h = o₋ + o₊ − 1 and sums over the series:
 *
 * <pre>
 * Ψ[n,n]    = Σ o(1 + φ²h) P
 * v[n]      = Σ ((1 + φ²h) y − φo(y₋ + y₊)) u
 * −Ψ[n,n+1] = B + Σ o o₊ φP
 * </pre>
 *
 * <p>An initial state has no readings, so no link crosses from one sequence to the next. While the
 * terms have no persistence, this is a plain {@link MaskedSource}.
 */
final class LinkedSource extends MaskedSource {
  /** The mask of the steps last expanded and of one more at each end, by step, term and lane. */
  private final int mask;

  /** The mask of every step and of one more at each end, by step and term, a bit for each lane. */
  private final byte[] patterns;

  /** The results of {@link #combine}, by step, term and lane. */
  final int weights;

  final int shifts;

  /** The coefficients that give the weights o o₊ and the shifts o(y₋ + y₊). */
  final int linear;

  /** The coefficients that give the weights oh and the shifts hy. */
  final int quadratic;

  /** For each series, the parts of its {@link LagSums} that depend on the readings alone. */
  final long[] starts;

  final double[] linearSquares;
  final double[] quadraticSquares;

  /** The coefficients that give the weights of Ψ[n,n] and the shifts of v[n]. */
  private final int whitening;

  /** The packed Σ o o₊ φP of every step. It is kept because both passes need it. */
  private final int links;

  private final int linkStride;

  /** Whether each chunk of {@link #links} is up to date. */
  private final boolean[] built;

  private final int sum;

  LinkedSource(Arena arena, MaskedTerms table, int d, int series, int length) {
    super(arena, table, d, series, length, 1);
    mask = arena.take((chunk + 2L) * terms) + terms * arena.lanes;
    patterns = new byte[(length + 2) * terms];
    weights = arena.take((long) chunk * terms);
    shifts = arena.take((long) chunk * terms);
    linear = arena.take(4L * terms);
    quadratic = arena.take(4L * terms);
    whitening = arena.take(4L * terms);
    links = arena.take((long) length * Packed.size(d));
    linkStride = Packed.size(d) * arena.lanes;
    built = new boolean[(length + chunk - 1) / chunk];
    sum = arena.take((long) d * d);
    starts = new long[series];
    linearSquares = new double[series];
    quadraticSquares = new double[series];
  }

  @Override
  void repack(Readings readings, Segments segments, int group) {
    super.repack(readings, segments, group);
    for (int step = -1; step <= length(); step++) {
      setPatterns(step);
    }
    for (int m = 0; m < terms; m++) {
      setCoefficients(linear, m, 0, 0, 1, 1);
      setCoefficients(quadratic, m, 0, 1, 0, 0);
    }
    for (int step = 0; step < length(); step++) {
      addSquares(step);
    }
  }

  private void setPatterns(int step) {
    double[] w = arena.memory();
    for (int m = 0, p = values(step); m < terms; m++) {
      long pattern = 0;
      for (int lane = 0; lane < arena.lanes; lane++, p++) {
        // Only +0 is a gap. Gaps fall at random, so a branch would often be mispredicted.
        long bits = Double.doubleToRawLongBits(w[p]);
        pattern |= ((bits | -bits) >>> 63) << lane;
      }
      patterns[(step + 1) * terms + m] = (byte) pattern;
    }
  }

  private void addSquares(int step) {
    double[] w = arena.memory();
    int row = terms * arena.lanes;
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
      int at = to + (4 * term + i) * arena.lanes;
      Arrays.fill(arena.memory(), at, at + arena.lanes, coefficients[i]);
    }
  }

  @Override
  void refresh(MaskedTerms current) {
    super.refresh(current);
    Arrays.fill(built, false);
    for (int m = 0; m < terms; m++) {
      double phi = table.persistence[m];
      setCoefficients(whitening, m, 1, phi * phi, -phi, 0);
    }
  }

  /** Fills {@link #mask}. */
  void expand(int from, int count) {
    int row = terms * arena.lanes;
    arena.arithmetic.spread(
        arena.memory(), (count + 2) * terms, patterns, from * terms, mask - row);
  }

  /** Fills {@link #weights} and {@link #shifts}, for the steps that were last expanded. */
  void combine(int from, int count, int coefficients) {
    arena.arithmetic.combineNeighbours(
        arena.memory(), count, terms, values(from), mask, coefficients, weights, shifts);
  }

  @Override
  public void load(int from, int count, int to) {
    if (!table.linked) {
      super.load(from, count, to);
      return;
    }
    loadRight(from, count, to);
    arena.arithmetic.weigh(
        arena.memory(), count, Packed.size(d), terms, weights, table.blocks, to, stride);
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
        arena.memory(), count, d, terms, shifts, table.vectors, to + linkStride, stride);
  }

  @Override
  public int coupling(int step, boolean transposed) {
    int shared = super.coupling(step, transposed);
    if (!table.linked) {
      return shared;
    }
    if (!built[step / chunk]) {
      buildLinks(step - step % chunk);
    }
    // The links are symmetric, so they serve the transpose too.
    arena.arithmetic.unpack(arena.memory(), d, links + step * linkStride, sum);
    arena.arithmetic.add(arena.memory(), d * d, shared, sum);
    return sum;
  }

  private void buildLinks(int from) {
    int count = Math.min(chunk, length() - from);
    int to = links + from * linkStride;
    expand(from, count);
    combine(from, count, linear);
    arena.arithmetic.weigh(
        arena.memory(), count, Packed.size(d), terms, weights, table.links, to, linkStride);
    built[from / chunk] = true;
  }
}
