package fastlssm.kernels.internal.rotation;

import fastlssm.kernels.internal.backend.Arithmetic;

/**
 * The part of the lower bound that depends on the rotation, which the fit maximises, and its
 * gradient. Not thread-safe.
 *
 * <pre>
 * f(R) = volume·log|det R| + (D²/2) log(t/D) − ½ tr(R W Rᵀ) − ½ t k
 *        − ½ tr(Λ₀ R X₀ Rᵀ) + tr(Λ₀m₀⟨x₀⟩ᵀRᵀ) − ā_γ Σ log β_γ − ā_α Σ log β_α,     t = tr(RᵀR)
 * </pre>
 *
 * <p>docs/models.md defines the symbols.
 */
public final class RotationObjective {
  private final Arithmetic arithmetic;
  private final DenseInverse inverter;
  private final RotationTerms terms;
  private final int d;
  private final int ld;
  private final double[] w, lambda, x0, linear, a, sigma, gram;
  private final double[] r, inverse, inverseT, rotatedA, rotatedAT, rotatedSigma, rotatedGram;
  private final double[] dynamicsGram, first, second, sum;
  private final double[] omega, gamma, spread;

  /** Copies the terms into the back end's layout. */
  public RotationObjective(Arithmetic arithmetic, int d, RotationTerms terms) {
    this.arithmetic = arithmetic;
    this.terms = terms;
    this.d = d;
    ld = arithmetic.rowLength(d);
    inverter = new DenseInverse(arithmetic, d);
    w = pad(terms.innovations(), matrix());
    lambda = pad(terms.initialPrecision(), matrix());
    x0 = pad(terms.initialSecond(), matrix());
    linear = pad(terms.initialLinear(), matrix());
    a = pad(terms.dynamics(), matrix());
    sigma = pad(terms.dynamicsCovariance(), matrix());
    gram = pad(terms.loadingsGram(), matrix());
    r = matrix();
    inverse = matrix();
    inverseT = matrix();
    rotatedA = matrix();
    rotatedAT = matrix();
    rotatedSigma = matrix();
    rotatedGram = matrix();
    dynamicsGram = matrix();
    first = matrix();
    second = matrix();
    sum = matrix();
    omega = new double[d];
    gamma = new double[d];
    spread = new double[d];
  }

  /** Returns f(R) and writes ∇f, both d × d. For a singular R it returns −∞ and writes nothing. */
  public double evaluate(double[] rotation, double[] gradient) {
    pad(rotation, r);
    System.arraycopy(r, 0, inverse, 0, r.length);
    double logDeterminant = inverter.invert(inverse);
    if (!Double.isFinite(logDeterminant)) {
      return Double.NEGATIVE_INFINITY;
    }
    transpose(inverse, inverseT);
    product(r, a, inverse, rotatedA);
    transpose(rotatedA, rotatedAT);
    arithmetic.denseMultiply(d, rotatedAT, rotatedA, dynamicsGram);
    product(inverseT, sigma, inverse, rotatedSigma);
    product(inverseT, gram, inverse, rotatedGram);

    double t = dot(r, r);
    double value = terms.volume() * logDeterminant + 0.5 * d * d * Math.log(t / d);
    value -= 0.5 * t * terms.spread();
    double weightOfR = d * d / t - terms.spread();
    for (int j = 0; j < d; j++) {
      int p = j * ld + j;
      double alphaRate = terms.dynamicsRate() + 0.5 * (dynamicsGram[p] + t * rotatedSigma[p]);
      double gammaRate = terms.loadingsRate() + 0.5 * rotatedGram[p];
      value -= terms.dynamicsShape() * Math.log(alphaRate);
      value -= terms.loadingsShape() * Math.log(gammaRate);
      omega[j] = terms.dynamicsShape() / alphaRate;
      gamma[j] = terms.loadingsShape() / gammaRate;
      weightOfR -= omega[j] * rotatedSigma[p];
    }

    weighInverse(t);
    product(lambda, r, x0, second);
    arithmetic.denseMultiply(d, r, w, first);
    for (int i = 0; i < d; i++) {
      spread[i] = 0;
      for (int j = 0, p = i * ld; j < d; j++, p++) {
        double quadratic = first[p] + second[p];
        spread[i] += r[p] * quadratic;
        value += r[p] * (linear[p] - 0.5 * quadratic);
        gradient[i * d + j] = sum[p] + weightOfR * r[p] + linear[p] - quadratic;
      }
    }
    return value;
  }

  /** Returns the diagonal of (R W + Λ₀ R X₀) Rᵀ at the last R, until the next evaluation. */
  public double[] innovations() {
    return spread;
  }

  /** Returns ⟨γ⟩ at the last R, until the next evaluation. */
  public double[] loadingsRelevance() {
    return gamma;
  }

  /** Returns ⟨α⟩ at the last R, until the next evaluation. */
  public double[] dynamicsRelevance() {
    return omega;
  }

  /** Sum = (volume·I + ⟨CᵀC⟩*Γ + ⟨AᵀA⟩*Ω − ⟨A⟩*Ω⟨A⟩*ᵀ) R⁻ᵀ. */
  private void weighInverse(double t) {
    for (int i = 0; i < d; i++) {
      for (int j = 0, p = i * ld; j < d; j++, p++) {
        first[p] = rotatedA[p] * omega[j];
      }
    }
    arithmetic.denseMultiply(d, first, rotatedAT, second);
    for (int i = 0; i < d; i++) {
      for (int j = 0, p = i * ld; j < d; j++, p++) {
        first[p] =
            rotatedGram[p] * gamma[j]
                + (dynamicsGram[p] + t * rotatedSigma[p]) * omega[j]
                - second[p];
      }
      first[i * ld + i] += terms.volume();
    }
    arithmetic.denseMultiply(d, first, inverseT, sum);
  }

  private void product(double[] left, double[] middle, double[] right, double[] out) {
    arithmetic.denseMultiply(d, left, middle, first);
    arithmetic.denseMultiply(d, first, right, out);
  }

  private void transpose(double[] from, double[] to) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        to[j * ld + i] = from[i * ld + j];
      }
    }
  }

  private double dot(double[] x, double[] y) {
    double total = 0;
    for (int i = 0; i < d; i++) {
      double row = 0;
      for (int p = i * ld; p < i * ld + d; p++) {
        row += x[p] * y[p];
      }
      total += row;
    }
    return total;
  }

  private double[] matrix() {
    return new double[d * ld];
  }

  private double[] pad(double[] from, double[] to) {
    for (int i = 0; i < d; i++) {
      System.arraycopy(from, i * d, to, i * ld, d);
    }
    return to;
  }
}
