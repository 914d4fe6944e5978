package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.Matrices;
import fastlssm.internal.fit.Component;
import fastlssm.internal.fit.Draft;
import fastlssm.internal.fit.Layer;
import fastlssm.internal.fit.ModelFile;
import fastlssm.internal.fit.Remainder;
import fastlssm.internal.fit.Search;
import fastlssm.internal.fit.Settings;
import fastlssm.internal.fit.Variance;
import fastlssm.internal.json.Node;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Projection;
import fastlssm.internal.vb.States;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latent states that the series share: the paper's model, fitted by VB-EM.
 *
 * @param parameters q(C), q(A) and the rest
 * @param prior the model's fixed quantities
 * @param end the last state of the last panel, if there was one
 */
public record StateLayer(Parameters parameters, Prior prior, @Nullable Marginals end)
    implements Layer {
  /** Runs VB-EM from each start, and smooths the states under the best parameters. */
  public static Component fit(Draft draft) {
    Settings settings = draft.settings();
    Remainder remainder = draft.remainder();
    Prior prior = settings.prior(settings.dimensionFor(draft.series().size()));
    States states = new States(remainder.plan(), prior, remainder.readings());
    Search search =
        Search.run(settings, draft.series(), prior, remainder.plan().arithmetic(), states::smooth);
    search.warnings(settings).forEach(draft::warn);
    draft.trained(new Draft.Training(search, states.counts(), states.meanSquares()));
    return new StateLayer(search.parameters(), prior, null).posterior(states, remainder.data());
  }

  /** Returns the smoother of what the layers before this one leave. */
  public States smoother(Remainder remainder) {
    return new States(remainder.plan(), prior, remainder.readings());
  }

  @Override
  public Component apply(Remainder remainder) {
    return posterior(smoother(remainder), remainder.data());
  }

  private Posterior posterior(States states, Sequences data) {
    return new Posterior(this, states.marginals(parameters), data.firstStates(), data.lengths());
  }

  @Override
  public Component extend(Timeline future, int steps) {
    Marginals ahead = Objects.requireNonNull(end).ahead(parameters.dynamics(), steps);
    return new Posterior(this, ahead, new int[1], new int[] {steps});
  }

  /** The posterior of the states on some data, and of each series' signal cᵀx. */
  public static final class Posterior implements Component {
    private final StateLayer layer;
    private final Marginals states;
    private final int[] firsts;
    private final int[] lengths;
    private final Projection[] signals;

    Posterior(StateLayer layer, Marginals states, int[] firsts, int[] lengths) {
      this.layer = layer;
      this.states = states;
      this.firsts = firsts;
      this.lengths = lengths;
      signals =
          layer.parameters.loadings().stream().map(Projection::new).toArray(Projection[]::new);
    }

    /** Returns the posterior of the state at one step. */
    public Marginals at(int sequence, int step) {
      return states.only(firsts[sequence] + step);
    }

    @Override
    public double mean(int sequence, int row, int step) {
      return signals[row].mean(states, firsts[sequence] + step);
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      sum.shared += signals[row].variance(states, firsts[sequence] + step);
    }

    @Override
    public Layer endingAt(int sequence) {
      return new StateLayer(layer.parameters, layer.prior, at(sequence, lengths[sequence] - 1));
    }
  }

  @Override
  public void store(ModelFile.Fields fields) {
    int d = parameters.dimension();
    Map<String, Object> fixed = object("alpha", prior.dynamicsRelevance());
    fixed.put("gamma", prior.loadingsRelevance());
    fixed.put("tau", prior.noise());
    fixed.put("noise_floor", prior.noiseFloor());
    fixed.put("initial_mean", prior.initialMean());
    fixed.put("initial_precision", Matrices.rows(d, prior.initialPrecision()));
    fields.root().putAll(object("dim", d, "prior", fixed, "dynamics", rows(parameters.dynamics())));
    fields.root().put("alpha", parameters.dynamicsRelevance());
    fields.root().put("gamma", parameters.loadingsRelevance());
    fields.putEach("loadings", row -> rows(parameters.loadings().get(row)));
    fields.putEach("tau", parameters.noise()::get);
    if (end != null) {
      fields.end().put("mean", end.mean(0));
      fields.end().put("covariance", Matrices.rows(d, end.covariance(0)));
    }
  }

  private static Map<String, Object> rows(GaussianRows rows) {
    double logDeterminant = rows.logDeterminant();
    Map<String, Object> fields = object("mean", Matrices.rows(rows.d(), rows.mean()));
    fields.put("covariance", Matrices.rows(rows.d(), rows.covariance()));
    fields.put("log_determinant", Double.isFinite(logDeterminant) ? logDeterminant : Double.NaN);
    return fields;
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(ModelFile.Nodes file) {
    Node root = file.root();
    int d = root.get("dim").integer(1, 40_000);
    Node p = root.get("prior");
    Node end = file.end();
    return new StateLayer(
        new Parameters(
            file.each("loadings", node -> rows(node, 1, d)),
            root.get("gamma").items(d).stream().map(Node::gamma).toList(),
            rows(root.get("dynamics"), d, d),
            root.get("alpha").items(d).stream().map(Node::gamma).toList(),
            file.each("tau", Node::gamma)),
        new Prior(
            p.get("alpha").gamma(),
            p.get("gamma").gamma(),
            p.get("tau").gamma(),
            p.get("noise_floor").nonNegative(),
            p.get("initial_mean").vector(d),
            definite(p.get("initial_precision"), d)),
        end == null
            ? null
            : Marginals.of(end.get("mean").vector(d), definite(end.get("covariance"), d)));
  }

  /** Rows with no log-determinant are known exactly, as at the start of a fit. */
  private static GaussianRows rows(Node node, int count, int d) {
    double[] mean = node.get("mean").matrix(count, d);
    double logDeterminant = node.get("log_determinant").numberOrNaN();
    return Double.isNaN(logDeterminant)
        ? new GaussianRows(d, mean, new double[d * d], Double.NEGATIVE_INFINITY)
        : new GaussianRows(d, mean, definite(node.get("covariance"), d), logDeterminant);
  }

  private static double[] definite(Node node, int d) {
    return node.definite(node.matrix(d, d), d);
  }
}
