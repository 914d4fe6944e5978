package fastlssm.internal.hierarchy;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.chain.ArraySmoother;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.ChainSystem;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Exact inference: the states of all nodes at one step form one block of a block-tridiagonal
 * precision. It takes time cubic in the number of nodes.
 */
public final class ExactInference implements Inference {
  private final Observations data;
  private final Tree tree;
  private final int d;
  private final int size;
  private final ArraySmoother smoother;
  private final ChainSystem system;
  private final double[] means;
  private final double[] covariances;
  private final double[] crosses;

  /** Allocates the workspace. */
  public ExactInference(Plan plan, Observations data) {
    this.data = data;
    tree = data.tree();
    d = data.d();
    size = tree.index(tree.levels(), 0) * d;
    double blocks = (double) data.steps() * size * size;
    Sizes.require("exact inference, unlike the factorial method,", 3.5 * blocks, blocks);
    smoother = new ArraySmoother(plan, size, data.steps());
    means = new double[data.steps() * size];
    covariances = new double[means.length * size];
    crosses = new double[covariances.length - size * size];
    system =
        new ChainSystem(
            new double[covariances.length],
            new double[size * size],
            true,
            new double[means.length]);
  }

  @Override
  public TreeStatistics expect(TreeParameters parameters, double tolerance) {
    placePrior(parameters);
    placeResponses(1 / parameters.noise());
    double logDeterminant =
        smoother.solve(system, new ChainResult(means, covariances, false, crosses));
    return new TreeStatistics(
        IntStream.range(0, tree.levels()).mapToObj(this::sums).toList(),
        squaredErrors(),
        0.5 * (means.length * (1 + Math.log(2 * Math.PI)) - logDeterminant),
        true);
  }

  /** Each transition adds the square of θₜ − Aθₜ₋₁ − Bpₜ in the metric W = Σ⁻¹, with B = I − A. */
  private void placePrior(TreeParameters parameters) {
    double[] first = new double[size * size];
    double[] arriving = new double[size * size];
    double[] leaving = new double[size * size];
    Arrays.fill(system.upper(), 0);
    Arrays.fill(system.right(), 0);
    for (int l = 0; l < tree.levels(); l++) {
      Dynamics level = parameters.levels().get(l);
      double[] a = level.transition();
      double[] b = Matrices.plus(Matrices.identity(d, 1), -1, a);
      double[] w = Cholesky.of(d, level.noise()).orElseThrow().inverse();
      double[] aw = Matrices.multiply(d, Matrices.transpose(d, a), w);
      double[] bw = Matrices.multiply(d, Matrices.transpose(d, b), w);
      double[] initial = Cholesky.of(d, level.initialCovariance()).orElseThrow().inverse();
      for (int i = 0; i < tree.size(l); i++) {
        int own = tree.index(l, i) * d;
        add(first, own, own, 1, initial);
        System.arraycopy(Matrices.apply(initial, level.initialMean()), 0, system.right(), own, d);
        add(arriving, own, own, 1, w);
        add(leaving, own, own, 1, Matrices.multiply(d, aw, a));
        add(system.upper(), own, own, -1, aw);
        if (l > 0) {
          int parent = tree.index(l - 1, tree.parents()[l][i]) * d;
          add(arriving, parent, parent, 1, Matrices.multiply(d, bw, b));
          add(arriving, own, parent, -1, Matrices.transpose(d, bw));
          add(system.upper(), own, parent, 1, Matrices.multiply(d, aw, b));
        }
      }
    }
    double[] inner = Matrices.plus(arriving, 1, leaving);
    int last = data.steps() - 1;
    for (int t = 0; t <= last; t++) {
      double[] block =
          t > 0 ? (t < last ? inner : arriving) : Matrices.plus(first, last > 0 ? 1 : 0, leaving);
      System.arraycopy(block, 0, system.diagonal(), t * block.length, block.length);
    }
  }

  private void add(double[] matrix, int row, int column, double sign, double[] block) {
    Matrices.addBlock(d, sign, block, matrix, row * size + column, size);
  }

  private void placeResponses(double precision) {
    double[] x = data.covariates();
    for (int cell = 0; cell < data.responses().length; cell++) {
      double y = data.responses()[cell];
      int own = place(cell);
      for (int j = 0; j < d && !Double.isNaN(y); j++) {
        double weight = precision * x[cell * d + j];
        system.right()[own + j] += weight * y;
        for (int k = 0; k <= j; k++) {
          system.diagonal()[(own + j) * size + own % size + k] += weight * x[cell * d + k];
        }
      }
    }
  }

  /** Returns where the mean of a response's state is. */
  private int place(int cell) {
    return place(tree.levels() - 1, cell);
  }

  /** Returns the covariance of two entries of the means, which are at most a step apart. */
  private double covariance(int p, int q) {
    int early = Math.min(p, q);
    int late = Math.max(p, q);
    return (early / size == late / size ? covariances : crosses)[early * size + late % size];
  }

  /** Returns ⟨(z[p] − z[r])(z[q] − z[s])⟩, where a negative r and s stand for 0. */
  private double product(int p, int r, int q, int s) {
    if (r < 0) {
      return means[p] * means[q] + covariance(p, q);
    }
    return (means[p] - means[r]) * (means[q] - means[s])
        + covariance(p, q)
        - covariance(p, s)
        - covariance(r, q)
        + covariance(r, s);
  }

  private TreeStatistics.Level sums(int l) {
    TreeStatistics.Level s =
        new TreeStatistics.Level(
            new double[d],
            new double[d * d],
            new double[d * d],
            new double[d * d],
            new double[d * d]);
    for (int i = 0; i < tree.size(l); i++) {
      int own = tree.index(l, i) * d;
      for (int p = 0; p < d * d; p++) {
        int j = own + p / d;
        int k = own + p % d;
        int up = l == 0 ? -means.length : tree.index(l - 1, tree.parents()[l][i]) * d - own;
        s.first()[p / d] += j == k ? means[j] : 0;
        s.firstSecond()[p] += product(j, -1, k, -1);
        for (j += size, k += size; j < means.length; j += size, k += size) {
          s.uu()[p] += product(j, j + up, k, k + up);
          s.uv()[p] += product(j, j + up, k - size, k + up);
          s.vv()[p] += product(j - size, j + up, k - size, k + up);
        }
      }
    }
    return s;
  }

  private double squaredErrors() {
    double[] x = data.covariates();
    double sum = 0;
    for (int cell = 0; cell < data.responses().length; cell++) {
      double error = data.responses()[cell];
      if (!Double.isNaN(error)) {
        int own = place(cell);
        for (int j = 0; j < d; j++) {
          error -= x[cell * d + j] * means[own + j];
          for (int k = 0; k < d; k++) {
            sum += x[cell * d + j] * covariance(own + j, own + k) * x[cell * d + k];
          }
        }
        sum += error * error;
      }
    }
    return sum;
  }

  @Override
  public double[] means(int level) {
    double[] out = new double[tree.size(level) * data.steps() * d];
    Arrays.setAll(out, p -> means[place(level, p / d) + p % d]);
    return out;
  }

  @Override
  public double[] covariances(int level) {
    double[] out = new double[tree.size(level) * data.steps() * d * d];
    Arrays.setAll(
        out, p -> covariance(place(level, p / d / d) + p / d % d, place(level, p / d / d) + p % d));
    return out;
  }

  private int place(int level, int cell) {
    return cell % data.steps() * size + tree.index(level, cell / data.steps()) * d;
  }
}
