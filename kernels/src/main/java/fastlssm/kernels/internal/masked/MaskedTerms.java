package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.Congruence;
import fastlssm.kernels.internal.chain.PairedBasis;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The terms that Ψ and v are summed from: Ψ[n,n] = Σₘ mask[n,m] Pₘ and v[n] = Σₘ y[n,m] uₘ.
 *
 * <p>There is a term for each series, and one for each {@link Role} that a state can have. A role's
 * mask and value are 1 where a state has it, so the same two products that handle the readings also
 * add the chain's own blocks, and sum the moments that its dynamics need.
 */
public final class MaskedTerms {
  /** The places that a state can have in a chain. */
  public enum Role {
    /**
     * The state before a sequence's first row. It has no readings, and is the only role with a u.
     */
    INITIAL,
    /** A state that follows another. */
    SUCCESSOR,
    /** A state that another follows. */
    PREDECESSOR,
    /** A state that only fills up the last lanes. */
    PADDING
  }

  static final int ROLES = Role.values().length;

  /** A change of basis lends the rounding errors of the surest dimension to all the others. */
  private static final double WIDEST_RANGE = 1024;

  final double[] blocks;
  final double[] vectors;
  final double[] coupling;

  /** φₘ, which is zero for white noise and for the roles. */
  final double[] persistence;

  /** Whether the residuals are autoregressive. */
  boolean linked;

  /** The basis that these terms are in, if not the caller's. It then stands for the coupling. */
  @Nullable PairedBasis basis;

  private final int blockColumns;
  private final boolean linkable;
  private final Arithmetic arithmetic;
  private final int vectorColumns;
  private final int series;
  private final int d;

  MaskedTerms(Arithmetic arithmetic, int series, int d, boolean linkable) {
    this.arithmetic = arithmetic;
    this.series = series;
    this.d = d;
    blockColumns = Packed.size(d);
    vectorColumns = arithmetic.paddedColumns(d);
    blocks = new double[Sizes.length(series + ROLES, blockColumns)];
    vectors = new double[(series + ROLES) * vectorColumns];
    coupling = new double[d * d];
    this.linkable = linkable;
    persistence = new double[series + ROLES];
    for (int i = 0; i < d; i++) {
      blocks[term(Role.PADDING) * blockColumns + Packed.index(i, i)] = 1;
      blocks[term(Role.SUCCESSOR) * blockColumns + Packed.index(i, i)] = 1;
    }
  }

  /** Returns a role's term. Terms 0 to M − 1 are the series. */
  @SuppressWarnings("EnumOrdinal") // Never stored.
  public int term(Role role) {
    return series + role.ordinal();
  }

  /** Sets a term's P, from a square symmetric matrix, and its u. */
  public void set(int term, double[] block, double[] vector) {
    Packed.pack(d, block, 0, blocks, term * blockColumns);
    System.arraycopy(vector, 0, vectors, term * vectorColumns, d);
  }

  /**
   * Sets the roles' terms and the coupling B = −Ψ[n,n+1] = ⟨A⟩ᵀ.
   *
   * @param precision Λ₀
   * @param shift Λ₀m₀
   * @param dynamics ⟨A⟩
   * @param gram ⟨AᵀA⟩
   */
  public void setChain(double[] precision, double[] shift, double[] dynamics, double[] gram) {
    set(term(Role.INITIAL), precision, shift);
    set(term(Role.PREDECESSOR), gram, new double[d]);
    Lanes.putMatrix(1, d, 1, dynamics, 0, true, coupling, 0);
  }

  /** Returns these terms in a basis that pairs the coupling, or as they are if none is safe. */
  MaskedTerms paired(Plan plan) {
    PairedBasis found = linked || !isBalanced() ? null : PairedBasis.of(d, coupling);
    if (found == null) {
      return this;
    }
    MaskedTerms moved = new MaskedTerms(arithmetic, series, d, false);
    moved.basis = found;
    plan.forEachWith(
        term(Role.PADDING),
        () -> {
          Congruence precisions = found.precisions(arithmetic);
          double[] block = new double[d * d];
          return m -> {
            Packed.unpack(d, blocks, m * blockColumns, block, 0);
            double[] vector = Arrays.copyOfRange(vectors, m * vectorColumns, m * vectorColumns + d);
            moved.set(m, precisions.of(block), found.shift(vector));
          };
        });
    return moved;
  }

  /** Returns whether all dimensions have precisions of like sizes, given every reading. */
  private boolean isBalanced() {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < d; i++) {
      double sum = 0;
      for (int m = 0; m < term(Role.PADDING); m++) {
        sum += blocks[m * blockColumns + Packed.index(i, i)];
      }
      least = Math.min(least, sum);
      most = Math.max(most, sum);
    }
    return most <= WIDEST_RANGE * least;
  }

  /**
   * Makes each series' residual an AR(1) process that starts afresh after a gap.
   *
   * @param phi φ for each series, or an empty array for white noise
   */
  public void setPersistence(double[] phi) {
    if (phi.length > 0 && !linkable) {
      throw new IllegalStateException(
          "this smoother has no workspace for autoregressive residuals");
    }
    linked = phi.length > 0;
    Arrays.setAll(persistence, m -> linked && m < series ? phi[m] : 0);
  }
}
