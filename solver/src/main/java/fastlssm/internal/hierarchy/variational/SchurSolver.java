package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.List;

/** Preconditioned conjugate gradients on the reduced system. Every step raises the bound. */
final class SchurSolver {
  private static final int MAX_SWEEPS = 1000;

  /** The least tolerance: a smaller move would not change the means. */
  private static final double ROUNDING = 0x1p-53;

  private final SchurComplement system;
  private final double[] residual;
  private final double[] move;
  private final double[] direction;
  private final double[] change;

  /** For each covariate, the largest mean that this solve has seen. */
  private final double[] scales;

  private int sweeps;

  SchurSolver(SchurComplement system, int size, int d) {
    this.system = system;
    residual = new double[size];
    move = new double[size];
    direction = new double[size];
    change = new double[size];
    scales = new double[d];
  }

  /** Returns the number of steps in the last solve. */
  int sweeps() {
    return sweeps;
  }

  /**
   * Improves x in place, and returns whether it met the tolerance. It takes a step even from a
   * start that meets it, or else EM at a loose tolerance would leave the upper means behind.
   */
  boolean solve(List<InformationDynamics> levels, double[] x, double tolerance) {
    system.open(levels, x, residual);
    Arrays.fill(scales, 0);
    Arrays.fill(direction, 0);
    double previous = 1;
    for (sweeps = 0; ; sweeps++) {
      system.precondition(residual, move);
      double energy = Matrices.dot(residual, move);
      if (!Double.isFinite(energy)) {
        throw new ArithmeticException("the means of the hierarchy are not finite");
      }
      boolean close = isClose(x, Math.max(tolerance, ROUNDING));
      if (Math.abs(energy) < Double.MIN_NORMAL || (close && sweeps > 0)) {
        return true;
      }
      if (sweeps == MAX_SWEEPS) {
        return false;
      }
      step(x, energy, energy / previous);
      previous = energy;
    }
  }

  private void step(double[] x, double energy, double momentum) {
    for (int i = 0; i < x.length; i++) {
      direction[i] = move[i] + momentum * direction[i];
    }
    system.respond(direction, change);
    double length = -energy / Matrices.dot(direction, change);
    if (!(length > 0 && length <= Double.MAX_VALUE)) {
      throw new ArithmeticException(
          "the joint precision of the hierarchy is not positive definite within rounding");
    }
    Matrices.add(length, direction, x);
    Matrices.add(length, change, residual);
  }

  /** The move estimates the error. Each covariate has its own units, and so its own scale. */
  private boolean isClose(double[] x, double tolerance) {
    boolean close = true;
    for (int j = 0; j < scales.length; j++) {
      double error = 0;
      for (int i = j; i < x.length; i += scales.length) {
        scales[j] = Math.max(scales[j], Math.abs(x[i]));
        error = Math.max(error, Math.abs(move[i]));
      }
      close &= error <= tolerance * scales[j];
    }
    return close;
  }
}
