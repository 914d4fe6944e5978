package fastlssm.kernels;

/**
 * The sums over q(X) that an EM or VB-EM iteration needs. A series' sums are over the steps at
 * which it has a reading, and the others over all sequences. Matrices are row-major.
 *
 * @param sequences the number of sequences
 * @param steps N, their total length
 * @param counts the number of readings of each series: M numbers
 * @param squares Σ y² for each series: M doubles
 * @param weighted Σ y⟨x⟩ for each series: M·D doubles
 * @param second Σ ⟨xxᵀ⟩ for each series: M·D·D doubles
 * @param initialMean Σ ⟨x₀⟩: D doubles
 * @param initialSecond Σ ⟨x₀x₀ᵀ⟩: D·D doubles
 * @param before S₀₀ = Σ ⟨xₙ₋₁xₙ₋₁ᵀ⟩: D·D doubles
 * @param after S₁₁ = Σ ⟨xₙxₙᵀ⟩: D·D doubles
 * @param cross S₀₁ = Σ ⟨xₙ₋₁xₙᵀ⟩: D·D doubles
 * @param logDeterminant log det Ψ, where Ψ is the precision of all the states
 */
@SuppressWarnings("ArrayRecordComponent")
public record SufficientStatistics(
    int sequences,
    long steps,
    long[] counts,
    double[] squares,
    double[] weighted,
    double[] second,
    double[] initialMean,
    double[] initialSecond,
    double[] before,
    double[] after,
    double[] cross,
    double logDeterminant) {}
