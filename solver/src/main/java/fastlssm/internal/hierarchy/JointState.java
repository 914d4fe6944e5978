package fastlssm.internal.hierarchy;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/** One Gaussian over the states of all of a tree's nodes at one step, level by level. */
final class JointState {
  final double[] mean;
  final double[] covariance;
  private final Tree tree;
  private final int d;
  private final int size;
  private final TreeParameters parameters;
  private final double[] scratch;

  /** Starts with the prior of the first step. */
  JointState(Tree tree, int d, TreeParameters parameters) {
    this.tree = tree;
    this.d = d;
    this.parameters = parameters;
    size = tree.index(tree.levels(), 0) * d;
    mean = new double[size];
    covariance = new double[size * size];
    scratch = new double[size];
    for (int l = 0; l < tree.levels(); l++) {
      for (int i = 0; i < tree.size(l); i++) {
        System.arraycopy(
            parameters.levels().get(l).initialMean(), 0, mean, tree.index(l, i) * d, d);
        add(tree.index(l, i) * d, parameters.levels().get(l).initialCovariance());
      }
    }
  }

  /** Moves a step on: θ ← p + A(θ − p) + noise, where the parent p has moved first. */
  void advance() {
    for (int l = 0; l < tree.levels(); l++) {
      double[] a = parameters.levels().get(l).transition();
      for (int i = 0; i < tree.size(l); i++) {
        int own = tree.index(l, i) * d;
        int parent = l == 0 ? -1 : tree.index(l - 1, tree.parents()[l][i]) * d;
        move(a, own, parent, mean, 0, 1);
        for (int k = 0; k < size; k++) {
          move(a, own, parent, covariance, k, size);
        }
        for (int k = 0; k < size; k++) {
          move(a, own, parent, covariance, k * size, 1);
        }
        add(own, parameters.levels().get(l).noise());
      }
    }
    Matrices.symmetrised(size, covariance);
  }

  private void move(double[] a, int own, int parent, double[] z, int from, int stride) {
    for (int j = 0; j < d; j++) {
      double p = parent < 0 ? 0 : z[from + (parent + j) * stride];
      scratch[j] = z[from + (own + j) * stride] - p;
      z[from + (own + j) * stride] = p;
    }
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < d; k++) {
        z[from + (own + j) * stride] += a[j * d + k] * scratch[k];
      }
    }
  }

  private void add(int own, double[] block) {
    Matrices.addBlock(d, 1, block, covariance, own * size + own, size);
  }

  /** Conditions on y = θᵀx + noise for one node, where x starts at an offset. */
  void condition(int node, double[] x, int offset, double y, double noise) {
    Arrays.fill(scratch, 0);
    double error = y;
    for (int j = 0; j < d; j++) {
      error -= x[offset + j] * mean[node * d + j];
      for (int k = 0, row = (node * d + j) * size; k < size; k++) {
        scratch[k] += x[offset + j] * covariance[row + k];
      }
    }
    double variance = noise;
    for (int j = 0; j < d; j++) {
      variance += x[offset + j] * scratch[node * d + j];
    }
    for (int j = 0; j < size; j++) {
      double gain = scratch[j] / variance;
      mean[j] += gain * error;
      for (int k = 0; k < size; k++) {
        covariance[j * size + k] -= gain * scratch[k];
      }
    }
  }
}
