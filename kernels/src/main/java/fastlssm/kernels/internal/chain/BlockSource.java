package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Packed;

/**
 * Supplies one group's share of Ψμ = v in lane order, a chunk of steps at a time, so that the whole
 * of Ψ never exists.
 */
public abstract class BlockSource {
  public final Arena arena;

  /** The most steps that {@link #load} takes. */
  public final int chunk;

  /** The doubles from one loaded step to the next. */
  public final int stride;

  protected BlockSource(Arena arena, int chunk, int d) {
    this.arena = arena;
    this.chunk = chunk;
    stride = (Packed.size(d) + d) * arena.lanes;
  }

  /**
   * Writes the packed Ψ[n,n] and then v[n] of {@code count} steps, from {@code to} on. They go
   * straight to where they are factorised, so the cache misses hide behind the arithmetic.
   */
  public abstract void load(int from, int count, int to);

  /**
   * Returns whether Ψ[n,n] and the coupling at these steps are all those of the step before them.
   */
  public boolean repeats(int from, int count) {
    return false;
  }

  /** Returns whether nothing is coupled to the last state of any lane. */
  public boolean endsChains() {
    return false;
  }

  /** Does what {@link #load} does, but may leave out Ψ[n,n]. */
  public void loadRight(int from, int count, int to) {
    load(from, count, to);
  }

  /**
   * Returns where B = −Ψ[n,n+1], or its transpose, lies until the next call. At a segment's last
   * step it leads to the next segment's first.
   */
  public abstract int coupling(int step, boolean transposed);

  /**
   * Returns where the turns of a step's B lie, if it is {@linkplain PairedBasis paired}; else 0.
   */
  public int turns(int step) {
    return 0;
  }
}
