package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;

/**
 * Moves plain rows into lane order and back. Java 17 has no cheap shuffle of two vectors, so these
 * are scalar moves, four lanes at a time. With only two lanes, each is moved twice.
 */
final class VectorLanes {
  private static final int THIRD = 2 % L;

  private VectorLanes() {}

  /** See {@link Arithmetic#interleave}. */
  static void interleave(double[] w, int n, int rows, int ld, int elements) {
    for (int lane = 0; lane < L; lane += 4) {
      interleaveFour(w, n, rows + lane * ld, ld, elements + lane);
    }
  }

  private static void interleaveFour(double[] w, int n, int first, int ld, int to) {
    int second = first + ld, third = first + THIRD * ld, fourth = third + ld;
    for (int i = 0; i < n; i++) {
      w[to + i * L] = w[first + i];
      w[to + i * L + 1] = w[second + i];
      w[to + i * L + THIRD] = w[third + i];
      w[to + i * L + THIRD + 1] = w[fourth + i];
    }
  }

  /** See {@link Arithmetic#deinterleave}. */
  static void deinterleave(double[] w, int n, int elements, int rows, int ld) {
    for (int lane = 0; lane < L; lane += 4) {
      deinterleaveFour(w, n, elements + lane, rows + lane * ld, ld);
    }
  }

  private static void deinterleaveFour(double[] w, int n, int from, int first, int ld) {
    int second = first + ld, third = first + THIRD * ld, fourth = third + ld;
    for (int i = 0; i < n; i++) {
      w[first + i] = w[from + i * L];
      w[second + i] = w[from + i * L + 1];
      w[third + i] = w[from + i * L + THIRD];
      w[fourth + i] = w[from + i * L + THIRD + 1];
    }
  }
}
