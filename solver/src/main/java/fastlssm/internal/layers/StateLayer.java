package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.ResidualModel;
import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.internal.json.Node;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Projection;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latent states that the series share: the paper's model, fitted by VB-EM.
 *
 * @param parameters q(C), q(A) and the rest
 * @param prior the model's fixed quantities
 * @param firstPrecision if not null, the precision of x₀ that the smoother uses in place of the
 *     prior's. A flat prior would fill a leading gap by running the dynamics backwards.
 * @param end the last state of the last panel, if there was one
 */
public record StateLayer(
    Parameters parameters, Prior prior, double @Nullable [] firstPrecision, @Nullable Marginals end)
    implements Layer {
  /** Runs VB-EM from each start, and smooths the states under the best parameters. */
  public static Component fit(Draft draft) {
    Settings settings = draft.settings();
    settings.stages.accept("preparing the smoother");
    Remainder remainder = draft.remainder();
    StateLayer start = draft.start();
    int d =
        draft.choice().dimension() > 0
            ? draft.choice().dimension()
            : settings.dimensionOfNoStates();
    Prior prior = start == null ? settings.prior(d) : start.prior;
    boolean joint = draft.choice().residuals() == ResidualModel.JOINT;
    States states = new States(remainder.plan(), prior, remainder.readings(), joint);
    // The smoother has its own copy, and with its results is the most that a fit holds at once.
    remainder.release();
    settings.stages.accept("learning the states");
    Starts starts =
        new Starts(
            settings,
            draft.series(),
            draft.choice().dimension() > 0,
            start == null ? null : start.parameters,
            draft.remainder().isScaledOnly() ? null : states.meanSquares());
    Search search = Search.run(settings, starts, joint, prior, remainder.plan(), states::smooth);
    search.warnings(settings).forEach(draft::warn);
    draft.searched(search);
    settings.stages.accept("smoothing the states");
    Parameters q = search.parameters();
    double[] first =
        settings.automatic() && settings.initialMean == null
            ? typicalPrecision(states.smooth(q))
            : null;
    StateLayer layer = new StateLayer(q, prior, first, null);
    return layer.posterior(states.withPrior(layer.smoothingPrior()), remainder);
  }

  /** Returns the inverse of I + ⟨xxᵀ⟩, averaged over the readings. */
  private static double[] typicalPrecision(Moments moments) {
    int d = moments.initialMean().length;
    double[] second = Matrices.identity(d, 1);
    for (Moments.Series series : moments.series()) {
      second =
          Matrices.plus(second, 1.0 / (double) Math.max(1, moments.readings()), series.second());
    }
    return Cholesky.of(d, second).orElseThrow().inverse();
  }

  private Prior smoothingPrior() {
    return firstPrecision == null
        ? prior
        : new Prior(
            prior.dynamicsRelevance(),
            prior.loadingsRelevance(),
            prior.noise(),
            prior.noiseFloor(),
            prior.initialMean(),
            firstPrecision);
  }

  /** Returns the smoother of what the layers before this one leave. */
  public States smoother(Remainder remainder) {
    return new States(remainder.plan(), smoothingPrior(), remainder.readings(), parameters.joint());
  }

  @Override
  public Component apply(Remainder remainder) {
    return posterior(smoother(remainder), remainder);
  }

  private Posterior posterior(States states, Remainder remainder) {
    Sequences data = remainder.data();
    return new Posterior(
        this,
        states.marginals(parameters),
        data.firstStates(),
        data.lengths(),
        states.counts(),
        remainder.plan().arithmetic());
  }

  @Override
  public Component extend(Frame future) {
    Marginals ahead = Objects.requireNonNull(end).ahead(parameters.dynamics(), future.steps());
    return new Posterior(
        this,
        ahead,
        new int[1],
        new int[] {future.steps()},
        new long[0],
        ScalarArithmetic.INSTANCE);
  }

  /** The posterior of the states on some data, and of each series' signal cᵀx. */
  public static final class Posterior implements Component {
    private final StateLayer layer;
    private final Marginals states;
    private final int[] firsts;
    private final int[] lengths;
    private final long[] counts;
    private final Projection[] signals;
    private final Arithmetic arithmetic;

    Posterior(
        StateLayer layer,
        Marginals states,
        int[] firsts,
        int[] lengths,
        long[] counts,
        Arithmetic arithmetic) {
      this.arithmetic = arithmetic;
      this.counts = counts;
      this.layer = layer;
      this.states = states;
      this.firsts = firsts;
      this.lengths = lengths;
      signals =
          layer.parameters.loadings().stream().map(Projection::new).toArray(Projection[]::new);
    }

    /** Returns the number of readings of each row of C. */
    long[] counts() {
      return counts;
    }

    /** Returns ⟨c⟩ᵀx of one row of C, for a given state. */
    public double signal(int row, double[] state) {
      return Matrices.dot(layer.parameters.loadings().get(row).mean(), state);
    }

    /** Returns the mean of the state at one step. */
    public double[] meanAt(int sequence, int step) {
      return states.mean(firsts[sequence] + step);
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
    public void addMeans(int sequence, int row, int from, double factor, double[] values) {
      signals[row].addMeans(states, firsts[sequence] + from, factor, values);
    }

    @Override
    public Component over(int sequence, int from, int count) {
      return new SignalBlock(
          this,
          new Projection.Block(arithmetic, states, firsts[sequence] + from, count),
          signals,
          from);
    }

    @Override
    public Layer endingAt(int sequence) {
      return new StateLayer(
          layer.parameters, layer.prior, layer.firstPrecision, at(sequence, lengths[sequence] - 1));
    }
  }

  @Override
  public void store(Fields fields) {
    int d = parameters.dimension();
    Map<String, Object> fixed = object("alpha", prior.dynamicsRelevance());
    fixed.put("gamma", prior.loadingsRelevance());
    fixed.put("tau", prior.noise());
    fixed.put("noise_floor", prior.noiseFloor());
    fixed.put("initial_mean", prior.initialMean());
    fixed.put("initial_precision", Matrices.rows(d, prior.initialPrecision()));
    fields.root().putAll(object("dim", d, "prior", fixed));
    ParametersFile.store(parameters, fields.root(), fields::putEach);
    if (firstPrecision != null) {
      fields.root().put("first_precision", Matrices.rows(d, firstPrecision));
    }
    if (end != null) {
      fields.end().put("mean", end.mean(0));
      fields.end().put("covariance", Matrices.rows(d, end.covariance(0)));
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(Stored file) {
    Node root = file.root();
    int d = root.get("dim").integer(1, 40_000);
    Node p = root.get("prior");
    Node end = file.end();
    return new StateLayer(
        ParametersFile.read(file),
        new Prior(
            p.get("alpha").gamma(),
            p.get("gamma").gamma(),
            p.get("tau").gamma(),
            p.get("noise_floor").nonNegative(),
            p.get("initial_mean").vector(d),
            ParametersFile.definite(p.get("initial_precision"), d)),
        root.has("first_precision")
            ? ParametersFile.definite(root.get("first_precision"), d)
            : null,
        end == null
            ? null
            : Marginals.of(
                end.get("mean").vector(d), ParametersFile.definite(end.get("covariance"), d)));
  }
}
