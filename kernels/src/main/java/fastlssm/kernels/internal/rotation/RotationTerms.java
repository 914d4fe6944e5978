package fastlssm.kernels.internal.rotation;

/**
 * What the bound needs to be a function of the rotation R. Matrices are d × d and row-major.
 *
 * @param volume the number of states − M − D, the weight of log|det R|
 * @param innovations W = S₁₁ − ⟨A⟩S₀₁ − (⟨A⟩S₀₁)ᵀ + ⟨A⟩S₀₀⟨A⟩ᵀ
 * @param spread k = tr(Σₐ S₀₀)
 * @param initialPrecision Λ₀
 * @param initialSecond X₀, summed over the sequences
 * @param initialLinear Λ₀m₀⟨x₀⟩ᵀ, summed over the sequences
 * @param dynamics ⟨A⟩
 * @param dynamicsCovariance Σₐ
 * @param loadingsGram ⟨CᵀC⟩
 * @param dynamicsShape the shape of q(α)
 * @param dynamicsRate the rate of p(α)
 * @param loadingsShape the shape of q(γ)
 * @param loadingsRate the rate of p(γ)
 */
public record RotationTerms(
    double volume,
    double[] innovations,
    double spread,
    double[] initialPrecision,
    double[] initialSecond,
    double[] initialLinear,
    double[] dynamics,
    double[] dynamicsCovariance,
    double[] loadingsGram,
    double dynamicsShape,
    double dynamicsRate,
    double loadingsShape,
    double loadingsRate) {}
