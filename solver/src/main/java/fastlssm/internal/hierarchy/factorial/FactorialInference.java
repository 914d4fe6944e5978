package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.internal.hierarchy.variational.VariationalInference;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The factorial approximation: expectation propagation, with a belief at each step that is a
 * product of Gaussians over the nodes. A sweep is linear in the number of nodes.
 *
 * <p>At the fixed point the means are the exact ones, and the covariances do not depend on them. So
 * only precisions are propagated, and the means come from the conjugate gradients that the
 * variational method uses. Both start where the last E-step ended, and both heed the tolerance.
 */
public final class FactorialInference implements Inference {
  private final LaneLayout layout;
  private final VariationalInference means;
  private final Propagation propagation;
  private double noise;

  /** Whether the means and the messages belong to one finished E-step. */
  private boolean solved;

  /** Repacks the data into lanes, and allocates the workspace. */
  public FactorialInference(Plan plan, Observations data) {
    layout = new LaneLayout(plan, data);
    double total = 0;
    double longest = 0;
    for (int level = 0; level <= layout.bottom; level++) {
      double doubles = Propagation.doubles(layout, level, plan.threads());
      total += doubles;
      longest = Math.max(longest, doubles / Math.min(plan.threads(), layout.tree.size(level)));
    }
    means = new VariationalInference(plan, data, total, longest);
    propagation = new Propagation(layout, data);
  }

  @Override
  public TreeStatistics expect(TreeParameters parameters, double tolerance) {
    solved = false;
    noise = parameters.noise();
    TreeStatistics centre = means.expectAtMeans(parameters, tolerance);
    List<ScaledDynamics> priors =
        IntStream.rangeClosed(0, layout.bottom)
            .mapToObj(l -> ScaledDynamics.of(parameters, l, layout.d))
            .toList();
    boolean converged = propagation.run(priors, tolerance);
    List<TreeStatistics.Level> levels = new ArrayList<>();
    double squaredErrors = centre.squaredErrors();
    double logDeterminant = 0;
    for (int level = 0; level <= layout.bottom; level++) {
      CovarianceStatistics spread = propagation.spread(level);
      ScaledDynamics prior = priors.get(level);
      double transitions = layout.tree.size(level) * (layout.steps - 1.0);
      levels.add(spread.around(centre.levels().get(level), prior, transitions, noise));
      squaredErrors += noise * spread.squaredErrors;
      logDeterminant += spread.logDeterminant - transitions * prior.noiseLogDeterminant();
      logDeterminant -= spread.disagreement;
    }
    double states = (double) layout.tree.index(layout.tree.levels(), 0) * layout.path;
    double entropy = 0.5 * (states * (1 + Math.log(2 * Math.PI * noise)) - logDeterminant);
    TreeStatistics result =
        new TreeStatistics(levels, squaredErrors, entropy, converged && centre.converged());
    solved = true;
    return result;
  }

  /** Returns how many sweeps the last E-step's precisions took, besides that of a cold start. */
  public int sweeps() {
    return propagation.sweeps();
  }

  @Override
  public double[] means(int level) {
    layout.requirePosterior(level, solved);
    return means.means(level);
  }

  @Override
  public double[] covariances(int level) {
    layout.requirePosterior(level, solved);
    double[] out = propagation.covariances(level);
    Arrays.setAll(out, i -> noise * out[i]);
    return out;
  }
}
