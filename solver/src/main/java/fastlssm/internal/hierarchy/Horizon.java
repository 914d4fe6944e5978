package fastlssm.internal.hierarchy;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * How a series' state some steps on follows from its path, which is its own state and its
 * ancestors' now: θ = F·path + N(0, Q). It is the same for all series.
 */
public final class Horizon {
  private final int d;
  private final int size;
  private final double noise;
  private final double[] weights;
  private final JointState drift;

  /**
   * Looks ahead.
   *
   * @param steps how far, from 1
   * @param fromPrior whether no step has been taken, so that there is no path, and F is 0
   */
  public Horizon(TreeParameters parameters, int d, int steps, boolean fromPrior) {
    this.d = d;
    noise = parameters.noise();
    int[][] parents = new int[parameters.levels().size()][];
    Arrays.setAll(parents, l -> new int[] {l == 0 ? -1 : 0});
    Tree chain = new Tree(parents);
    size = parents.length * d;
    weights = new double[d * size];
    for (int k = 0; k < size && !fromPrior; k++) {
      JointState unit = certain(chain, parameters);
      unit.mean[k] = 1;
      advance(unit, steps);
      for (int j = 0; j < d; j++) {
        weights[j * size + k] = unit.mean[size - d + j];
      }
    }
    drift = fromPrior ? new JointState(chain, d, parameters) : certain(chain, parameters);
    advance(drift, fromPrior ? steps - 1 : steps);
  }

  private JointState certain(Tree chain, TreeParameters parameters) {
    JointState state = new JointState(chain, d, parameters);
    Arrays.fill(state.mean, 0);
    Arrays.fill(state.covariance, 0);
    return state;
  }

  private static void advance(JointState state, int steps) {
    for (int h = 0; h < steps; h++) {
      state.advance();
    }
  }

  /** Returns the mean and the variance of a response, noise included, for a path's moments. */
  public double[] response(double[] x, double[] pathMean, double[] pathCovariance) {
    double[] w = new double[size];
    double mean = 0;
    double variance = noise;
    for (int j = 0, own = size - d; j < d; j++) {
      mean += x[j] * drift.mean[own + j];
      for (int k = 0; k < d; k++) {
        variance += x[j] * drift.covariance[(own + j) * size + own + k] * x[k];
      }
      for (int k = 0; k < size; k++) {
        w[k] += x[j] * weights[j * size + k];
      }
    }
    return new double[] {
      mean + Matrices.dot(w, pathMean),
      variance + Matrices.dot(w, Matrices.apply(pathCovariance, w))
    };
  }
}
