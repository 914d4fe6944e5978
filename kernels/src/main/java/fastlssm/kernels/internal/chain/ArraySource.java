package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;

/** Reads blocks from a caller's arrays into lane order. Each lane has a run of states. */
final class ArraySource extends BlockSource {
  private static final int CHUNK = 8;

  private final int d;
  private final int lanes;
  private final int length;
  private final int chainLength;
  private final int states;
  private final SharedCoupling shared;
  private final int coupling;
  private ChainSystem system = new ChainSystem(new double[0], new double[0], false, new double[0]);
  private int first;

  /**
   * Creates a source for runs of {@code length} states, out of {@code states} that form chains of
   * {@code chainLength} each. A run never holds states of two chains.
   */
  ArraySource(Arena arena, int d, int length, int chainLength, int states) {
    super(arena, CHUNK, d);
    this.d = d;
    lanes = arena.lanes;
    this.length = length;
    this.chainLength = chainLength;
    this.states = states;
    shared = new SharedCoupling(arena, d);
    coupling = arena.take((long) d * d);
  }

  void use(ChainSystem system) {
    this.system = system;
    if (system.shared()) {
      shared.set(-1, system.upper());
    }
  }

  /** Puts lane 0 at a state, and each further lane one run later. */
  void startAt(int state) {
    first = state;
  }

  /** Returns the index of the block that couples a state to its successor, or −1 if it has none. */
  int link(int state) {
    int chain = state / chainLength;
    return state < states && state - chain * chainLength < chainLength - 1 ? state - chain : -1;
  }

  @Override
  public void load(int from, int count, int to) {
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0; i < count; i++) {
        int state = first + lane * length + from + i;
        int block = to + i * stride + lane;
        if (state < states) {
          loadState(state, block, block + Packed.size(d) * lanes);
        } else {
          loadPadding(block, block + Packed.size(d) * lanes);
        }
      }
    }
  }

  private void loadState(int state, int block, int vector) {
    double[] w = arena.memory();
    double[] blocks = system.diagonal();
    for (int i = 0, to = block; i < d; i++) {
      for (int p = (state * d + i) * d, end = p + i + 1; p != end; p++, to += lanes) {
        w[to] = blocks[p];
      }
    }
    Lanes.put(lanes, d, system.right(), state * d, w, vector);
  }

  private void loadPadding(int block, int vector) {
    double[] w = arena.memory();
    for (int i = 0, to = block; i < d; i++) {
      for (int j = 0; j <= i; j++, to += lanes) {
        w[to] = i == j ? 1 : 0;
      }
      w[vector + i * lanes] = 0;
    }
  }

  @Override
  public int coupling(int step, boolean transposed) {
    double[] w = arena.memory();
    long cuts = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int link = link(first + lane * length + step);
      if (link < 0) {
        cuts |= 1L << lane;
        Lanes.clear(lanes, d * d, w, coupling + lane);
      } else if (!system.shared()) {
        Lanes.putMatrix(lanes, d, -1, system.upper(), link * d * d, transposed, w, coupling + lane);
      }
    }
    return system.shared() ? shared.get(cuts, transposed) : coupling;
  }
}
