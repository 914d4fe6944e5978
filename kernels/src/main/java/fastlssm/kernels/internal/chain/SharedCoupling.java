package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Lanes;

/** One coupling block for a whole chain, cut wherever a state has no successor. */
public final class SharedCoupling {
  private final Arena arena;
  private final int d;
  private final int whole;
  private final int wholeTransposed;
  private final int cut;
  private final int turns;
  private boolean paired;

  public SharedCoupling(Arena arena, int d) {
    this.arena = arena;
    this.d = d;
    whole = arena.take((long) d * d);
    wholeTransposed = arena.take((long) d * d);
    cut = arena.take((long) d * d);
    turns = arena.take(d / 2);
  }

  /** Sets B to a multiple of a d × d matrix. */
  public void set(double factor, double[] matrix) {
    paired = false;
    double[] w = arena.memory();
    for (int lane = 0; lane < arena.lanes; lane++) {
      Lanes.putMatrix(arena.lanes, d, factor, matrix, 0, false, w, whole + lane);
      Lanes.putMatrix(arena.lanes, d, factor, matrix, 0, true, w, wholeTransposed + lane);
    }
  }

  /** Sets B to what it is in a paired basis. */
  public void set(PairedBasis basis) {
    double[] kappa = basis.turns();
    double[] matrix = new double[d * d];
    for (int i = 0; i < d; i++) {
      matrix[i * d + i] = 1;
      if ((i ^ 1) < d) {
        matrix[i * d + (i ^ 1)] = i % 2 == 0 ? kappa[i / 2] : -kappa[i / 2];
      }
    }
    set(1, matrix);
    for (int lane = 0; lane < arena.lanes; lane++) {
      Lanes.put(arena.lanes, kappa.length, kappa, 0, arena.memory(), turns + lane);
    }
    paired = true;
  }

  /** Returns where the turns of B lie, or 0 unless it is paired in every lane. */
  public int turns(long cuts) {
    return paired && cuts == 0 ? turns : 0;
  }

  /** Returns where B or Bᵀ lies, with zeros in the lanes whose bit is set in {@code cuts}. */
  public int get(long cuts, boolean transposed) {
    int uncut = transposed ? wholeTransposed : whole;
    if (cuts == 0) {
      return uncut;
    }
    arena.copy(uncut, cut, d * d);
    for (long left = cuts; left != 0; left &= left - 1) {
      Lanes.clear(arena.lanes, d * d, arena.memory(), cut + Long.numberOfTrailingZeros(left));
    }
    return cut;
  }
}
