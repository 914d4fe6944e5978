package fastlssm.kernels.internal.backend;

import fastlssm.kernels.Backend;

/**
 * The operations that a back end supplies. Implementations hold no state and are thread-safe.
 *
 * <p>Block operations work on {@link #lanes()} independent problems at once, in the memory {@code
 * w} of an {@link Arena}; each operand is an offset into it. An <i>element</i> is one double for
 * each lane, side by side. Offsets and leading dimensions count doubles; m, n, k and d count
 * elements. Matrices are row-major, and a <i>packed</i> one holds its lower triangle row by row.
 */
public interface Arithmetic {
  /** A running product of pivots stays between this and its reciprocal. */
  double TINY = 1e-280;

  /** The length of a row in {@link #addCombination}. */
  int SPAN = 64;

  /** Returns which back end this is. */
  Backend backend();

  /** Says what really runs. */
  String description();

  /** Returns the number of problems that each block operation works on, which is at most 8. */
  int lanes();

  /** C = AᵀB, or C += AᵀB, for A of k × m and B of k × n. C must not overlap either. */
  void multiply(
      double[] w, int m, int n, int k, int a, int lda, int b, int ldb, int c, int ldc, boolean add);

  /** C = AᵀB, or C += AᵀB, all d × d, where only the lower triangle of the result is needed. */
  void multiplyLower(double[] w, int d, int a, int b, int c, boolean add);

  /** y = Aᵀx, or y += Aᵀx, for A of d × d. */
  void apply(double[] w, int d, int a, int x, int y, boolean add);

  /** y = Ax, for a packed A. */
  void applyPacked(double[] w, int d, int a, int x, int y);

  /**
   * Out = Bᵀx, for a <i>paired</i> B: I, with κᵢ at (2i, 2i + 1) and −κᵢ at (2i + 1, 2i). The d / 2
   * elements κ lie at {@code turns}.
   */
  void turn(double[] w, int d, int turns, int x, int out);

  /** Out = BᵀΣ, square, for a paired B and a packed Σ. */
  void turnPacked(double[] w, int d, int turns, int sigma, int out);

  /**
   * Inverse = (Ψ − U)⁻¹, for packed Ψ and the lower triangle of a square U. The result is packed,
   * and replaces Ψ. The d scalar pivots go to {@code pivots}, where the caller must check that they
   * are positive. {@code scratch} has room for d × d + 4d elements, and may hold U.
   */
  void invert(double[] w, int d, int psi, int u, int pivots, int scratch);

  /** The same for U = BᵀΣB, with a paired B and a packed Σ. */
  void invertPaired(double[] w, int d, int psi, int turns, int sigma, int pivots, int scratch);

  /**
   * Multiplies the element {@code product} by d pivots, if all of them and the result are positive
   * and far from overflow. Otherwise it changes nothing and returns false.
   */
  boolean multiplyPivots(double[] w, int d, int pivots, int product);

  /** y += x, for n elements. */
  void add(double[] w, int n, int x, int y);

  /** Expands a packed matrix to a square one. */
  void unpack(double[] w, int d, int packed, int square);

  /** Copies the lower triangle of a square matrix onto its upper one. */
  void mirror(double[] w, int d, int square);

  /** Adds a packed matrix to the lower triangle of a square one, and mirrors the sum. */
  void addMirrored(double[] w, int d, int packed, int square);

  /** Out = Σ + μμᵀ, or Out += Σ + μμᵀ, packed, for a square Σ. */
  void secondMoment(double[] w, int d, int sigma, int mu, int out, boolean add);

  /** Out = G + Gᵀ, packed, where G = H + xyᵀ for a square H. */
  void symmetricCrossMoment(double[] w, int d, int h, int x, int y, int out);

  /**
   * Combines each of steps × k readings y, whose mask is o, with those of the steps before (₋) and
   * after (₊). It writes (α + β(o₋ + o₊ − 1)) y + γo(y₋ + y₊). The values and the mask must reach
   * one step further at both ends.
   *
   * @param coefficients the elements α, β and γ of the first column, then of the second, and so on
   */
  void combineNeighbours(
      double[] w, int steps, int k, int values, int mask, int coefficients, int shifts);

  /** Writes n elements of a mask, each from a byte whose bit i is the 0 or 1 of lane i. */
  void spread(double[] w, int n, byte[] patterns, int from, int mask);

  /** Returns the row length of a table that {@link #weigh} takes, for n columns. */
  default int paddedColumns(int n) {
    return n;
  }

  /**
   * Out = W T, for W of steps × k elements and a table T of k × n plain doubles that all lanes
   * share. The rows of Out are {@code ldo} apart.
   */
  void weigh(double[] w, int steps, int n, int k, int weights, double[] table, int out, int ldo);

  /** Returns the row length that {@link #sumSubsets} takes, for n columns. */
  default int subsetWidth(int n) {
    return n;
  }

  /** Returns the doubles of scratch that {@link #sumSubsets} needs, for m × k bits or k × m. */
  long subsetScratch(int m, int k);

  /**
   * Out = M X or Out += M X, for m × k bits M and rows of {@code width} plain doubles. Entry (i, j)
   * of M is bit j mod 32 of {@code bits[j / 32 * m + i]}, and bits past k are zero. X is followed
   * by room for three more rows. The scratch starts as zeros, and serves nothing else.
   */
  void sumSubsets(
      double[] w, int m, int width, int k, int[] bits, int x, int out, boolean add, int scratch);

  /** Makes n elements of a row of plain doubles for each lane. The rows are {@code ld} apart. */
  void interleave(double[] w, int n, int rows, int ld, int elements);

  /** The reverse of {@link #interleave}. */
  void deinterleave(double[] w, int n, int elements, int rows, int ld);

  /**
   * Filters some steps of an AR(1) process, and updates its {@link AutoregressionState}. The
   * filtered mean and variance of each step go to {@code out}, {@code stride} apart.
   */
  void filterAutoregression(double[] w, int steps, int state, int values, int out, int stride);

  /** Turns the filtered moments of an AR(1) process into smoothed ones. */
  void smoothAutoregression(double[] w, int steps, int state, int moments);

  /** Adds a combination of rows of {@link #SPAN} plain doubles to so many from {@code at} on. */
  void addCombination(double[] weights, double[] rows, double[] out, int at);

  /**
   * Takes a reading y into many filters whose gains are known. Each predicts ℓ ← ℓ + b, b ← φb and
   * u ← ρu, and then adds its gains times the error y − ℓ − u.
   *
   * @param states ℓ, b and u, each by filter
   * @param decays φ and ρ, each by filter
   * @param gains by state and filter
   */
  void filterDrifts(double y, double[][] states, double[][] decays, double[][] gains);

  /** Returns the row length, at least d, of the plain matrices that the next two methods take. */
  default int rowLength(int d) {
    return d;
  }

  /** C = A B for plain d × d matrices, whose padding is zero. */
  void denseMultiply(int d, double[] a, double[] b, double[] c);

  /** A −= x yᵀ for a plain d × d matrix, with y as long as a row. */
  void denseSubtractOuter(int d, double[] x, double[] y, double[] a);
}
