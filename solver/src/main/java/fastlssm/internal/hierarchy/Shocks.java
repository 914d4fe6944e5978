package fastlssm.internal.hierarchy;

import fastlssm.internal.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The parameters of the model with shocks. A node's coefficients are the top's, plus the shocks
 * that it and its groups draw at this step alone, plus a deviation that lasts. So A carries on only
 * the deviation, and never a shock that the series share.
 *
 * <p>That is the paper's model on states of 2d entries, with each covariate given twice, so every
 * method of inference serves unchanged. The first half of a state is the deviation, which is 0 at
 * the top. The second half is the rest, which has A = 0 below the top.
 *
 * @param lasting the top's dynamics, and below it those of the deviations. A deviation starts with
 *     mean 0, and the level's initial mean is added at the first step alone.
 * @param covariances Ω, d × d and positive definite, for each level below the top
 */
public record Shocks(TreeParameters lasting, List<double[]> covariances) {
  /** Inference needs definite noise, so the top deviates by this share of its children's noise. */
  private static final double PINNED = 1e-8;

  /** Returns a start for EM, in which shocks are as large as the deviations' steps. */
  static Shocks around(TreeParameters start) {
    return new Shocks(start, start.levels().stream().skip(1).map(Dynamics::noise).toList());
  }

  /** Returns the parameters of the doubled states. */
  public TreeParameters joined() {
    Dynamics top = lasting.levels().get(0);
    int d = top.initialMean().length;
    double[] zero = new double[d * d];
    double[] pinned = Matrices.scaled(PINNED, lasting.levels().get(1).noise());
    List<Dynamics> levels = new ArrayList<>();
    levels.add(join(new Dynamics(zero, pinned, new double[d], pinned), top));
    for (int l = 1; l < lasting.levels().size(); l++) {
      Dynamics level = lasting.levels().get(l);
      double[] shock = covariances.get(l - 1);
      levels.add(join(level, new Dynamics(zero, shock, level.initialMean(), shock)));
    }
    return new TreeParameters(levels, lasting.noise());
  }

  /** Undoes {@link #joined}. */
  public static Shocks of(TreeParameters joined) {
    int d = joined.levels().get(0).initialMean().length / 2;
    List<Dynamics> levels = new ArrayList<>();
    for (Dynamics level : joined.levels()) {
      int half = levels.isEmpty() ? d : 0;
      levels.add(
          new Dynamics(
              block(d, level.transition(), half),
              block(d, level.noise(), half),
              Arrays.copyOfRange(level.initialMean(), d, 2 * d),
              block(d, level.initialCovariance(), half)));
    }
    return new Shocks(
        new TreeParameters(levels, joined.noise()),
        joined.levels().stream().skip(1).map(level -> block(d, level.noise(), d)).toList());
  }

  /**
   * The M-step. The two halves of a state are independent a priori, so each is learned alone.
   *
   * @param sums those of the doubled states
   * @param paper the M-step of the model without shocks
   */
  static Shocks maximising(
      TreeStatistics sums, Observations data, Function<TreeStatistics, TreeParameters> paper) {
    int d = data.d() / 2;
    List<TreeStatistics.Level> halves = new ArrayList<>();
    for (TreeStatistics.Level s : sums.levels()) {
      int half = halves.isEmpty() ? d : 0;
      halves.add(
          new TreeStatistics.Level(
              halves.isEmpty() ? Arrays.copyOfRange(s.first(), d, 2 * d) : new double[d],
              block(d, s.firstSecond(), half),
              block(d, s.uu(), half),
              block(d, s.uv(), half),
              block(d, s.vv(), half)));
    }
    TreeParameters best =
        paper.apply(
            new TreeStatistics(halves, sums.squaredErrors(), sums.entropy(), sums.converged()));
    List<Dynamics> levels = new ArrayList<>(best.levels());
    List<double[]> covariances = new ArrayList<>();
    for (int l = 1; l < levels.size(); l++) {
      TreeStatistics.Level s = sums.levels().get(l);
      double nodes = data.tree().size(l);
      double[] mean = Matrices.scaled(1 / nodes, Arrays.copyOfRange(s.first(), d, 2 * d));
      double[] squares = block(d, Matrices.plus(s.firstSecond(), 1, s.uu()), d);
      double[] scatter = Matrices.plus(squares, -nodes, Matrices.outer(mean, mean));
      covariances.add(Matrices.symmetrised(d, Matrices.scaled(1 / nodes / data.steps(), scatter)));
      Dynamics level = levels.get(l);
      levels.set(
          l, new Dynamics(level.transition(), level.noise(), mean, level.initialCovariance()));
    }
    return new Shocks(new TreeParameters(levels, best.noise()), covariances);
  }

  /** Puts two halves together. The first starts with mean 0. */
  private static Dynamics join(Dynamics first, Dynamics second) {
    int d = first.initialMean().length;
    double[] mean = new double[2 * d];
    System.arraycopy(second.initialMean(), 0, mean, d, d);
    return new Dynamics(
        diagonal(d, first.transition(), second.transition()),
        diagonal(d, first.noise(), second.noise()),
        mean,
        diagonal(d, first.initialCovariance(), second.initialCovariance()));
  }

  private static double[] diagonal(int d, double[] upper, double[] lower) {
    double[] both = new double[4 * d * d];
    Matrices.addBlock(d, 1, upper, both, 0, 2 * d);
    Matrices.addBlock(d, 1, lower, both, 2 * d * d + d, 2 * d);
    return both;
  }

  /** Returns the d × d block of a 2d × 2d matrix that starts at a place on its diagonal. */
  private static double[] block(int d, double[] matrix, int corner) {
    double[] block = new double[d * d];
    Arrays.setAll(block, p -> matrix[(corner + p / d) * 2 * d + corner + p % d]);
    return block;
  }
}
