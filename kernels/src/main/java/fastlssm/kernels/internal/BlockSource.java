package fastlssm.kernels.internal;

/**
 * Supplies one group's share of Ψμ = v in lane order, a chunk of steps at a time, so that the whole
 * of Ψ never exists.
 */
abstract class BlockSource {
  final Arena arena;

  /** The most steps that {@link #load} takes. */
  final int chunk;

  /** The packed Ψ[n,n] of the loaded steps, {@link #diagonalStride} doubles apart. */
  final int diagonal;

  final int diagonalStride;

  /** The v[n] of the loaded steps, {@link #rightStride} doubles apart. */
  final int right;

  final int rightStride;

  BlockSource(Arena arena, int chunk, int diagonalElements, int rightElements) {
    this.arena = arena;
    this.chunk = chunk;
    diagonalStride = diagonalElements * arena.lanes;
    rightStride = rightElements * arena.lanes;
    diagonal = arena.take((long) chunk * diagonalElements);
    right = arena.take((long) chunk * rightElements);
  }

  /** Fills {@link #diagonal} and {@link #right} with {@code count} steps. */
  abstract void load(int from, int count);

  /**
   * Returns where B = −Ψ[n,n+1], or its transpose, lies until the next call. At a segment's last
   * step it leads to the next segment's first.
   */
  abstract int coupling(int step, boolean transposed);
}
