package fastlssm.internal.online;

import static fastlssm.internal.json.Document.object;

import fastlssm.GammaPrior;
import fastlssm.internal.Gamma;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.internal.outliers.Gate;
import fastlssm.online.OnlineModel;
import fastlssm.online.OnlinePriors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A filter as JSON. Matrices are flat and row-major. */
public final class OnlineFile {
  private static final Document DOCUMENT = new Document("fastlssm-online", 2);

  /** A filter that trusts every reading needs nothing that version 1 lacks. */
  private static final Document WITHOUT_GATES = new Document(DOCUMENT.format(), 1);

  private OnlineFile() {}

  public static void write(Path file, OnlineModel model, List<String> series, OnlineState state)
      throws IOException {
    OnlinePosterior posterior = state.posterior();
    Map<String, Object> fields =
        object(
            "series", series,
            "steps", posterior.steps(),
            "model", json(model),
            "origins", posterior.origins(),
            "parameters", json(posterior.parameters()),
            "fixed", json(posterior.fixed()),
            "window", posterior.window().stream().map(OnlineFile::json).toList());
    if (model.outliers()) {
      fields.put("gates", state.gates().stream().map(OnlineFile::json).toList());
    }
    (model.outliers() ? DOCUMENT : WITHOUT_GATES).write(file, fields);
  }

  /** Makes a filter from what a file holds. */
  @FunctionalInterface
  public interface Factory<T> {
    /** Returns the filter, or refuses its parts. */
    T of(OnlineModel model, List<String> series, OnlineState state);
  }

  /** Reads and checks a file. */
  public static <T> T read(Path file, Factory<T> filter) throws IOException {
    return DOCUMENT.read(
        file,
        root -> {
          OnlineModel model =
              model(root.get("model")).withOutliers(root.get("version").whole() > 1);
          List<String> series = root.get("series").items().stream().map(Node::text).toList();
          int count = series.size();
          OnlinePosterior posterior =
              new OnlinePosterior(
                  count(root.get("steps")),
                  root.get("origins").vector(count),
                  sums(root.get("fixed"), model, count),
                  root.get("window").items().stream()
                      .map(n -> conditional(n, model.latentDimension(), count))
                      .toList(),
                  parameters(root.get("parameters"), model, count));
          long states = posterior.fixed().states;
          if (posterior.steps() < states + posterior.window().size()
              || (states > 0
                  && (posterior.window().isEmpty()
                      || states + posterior.window().size() <= model.warmUp()))) {
            throw root.get("window").mustBe("consistent with steps and fixed.states");
          }
          return filter.of(
              model,
              series,
              model.outliers()
                  ? new OnlineState(
                      posterior,
                      root.get("gates").items(count).stream().map(OnlineFile::gate).toList())
                  : OnlineState.of(posterior));
        });
  }

  private static Object json(Gate gate) {
    return object(
        "changes", gate.changes(),
        "peak", gate.peak(),
        "streak", gate.streak(),
        "last", gate.last(),
        "left_out", gate.leftOut());
  }

  private static Gate gate(Node node) {
    return new Gate(
        node.get("changes").integer(0, Gate.SETTLED),
        node.get("peak").nonNegative(),
        node.get("streak").integer(-Gate.NEW_LEVEL, Gate.NEW_LEVEL),
        node.get("last").numberOrNaN(),
        node.get("left_out").flag());
  }

  private static Object json(OnlineModel model) {
    OnlinePriors p = model.priors();
    return object(
        "dimension", model.latentDimension(),
        "seed", model.seed(),
        "lag", model.lag(),
        "warm_up", model.warmUp(),
        "own_units", model.ownUnits(),
        "loadings_precision", p.loadingsPrecision(),
        "noise_precision", OnlineParameters.gamma(p.noisePrecision()),
        "dynamics_precision", p.dynamicsPrecision(),
        "process_precision", OnlineParameters.gamma(p.processPrecision()),
        "initial_mean", p.initialMean(),
        "initial_weight", p.initialWeight(),
        "initial_precision", OnlineParameters.gamma(p.initialPrecision()));
  }

  private static OnlineModel model(Node node) {
    return OnlineModel.withLatentDimension(
            node.get("dimension").integer(1, OnlineParameters.MAX_DIMENSION))
        .withSeed(node.get("seed").whole())
        .withLag(node.get("lag").integer(1, Integer.MAX_VALUE))
        .withWarmUp(node.get("warm_up").integer(1, Integer.MAX_VALUE))
        .withOwnUnits(node.get("own_units").flag())
        .withPriors(
            new OnlinePriors(
                node.get("loadings_precision").positive(),
                prior(node.get("noise_precision")),
                node.get("dynamics_precision").positive(),
                prior(node.get("process_precision")),
                node.get("initial_mean").items().stream().map(Node::number).toList(),
                node.get("initial_weight").positive(),
                prior(node.get("initial_precision"))));
  }

  private static Object json(OnlineParameters q) {
    return object(
        "loadings", q.loadings().stream().map(OnlineFile::json).toList(),
        "noise_precision", q.noise(),
        "dynamics", q.dynamics(),
        "dynamics_covariance", q.dynamicsCovariance(),
        "process_precision", q.process(),
        "initial_mean", json(q.origin()),
        "initial_precision", q.initial());
  }

  private static OnlineParameters parameters(Node node, OnlineModel model, int count) {
    int d = model.latentDimension();
    return new OnlineParameters(
        node.get("loadings").items(count).stream()
            .map(n -> normal(n, OnlineParameters.width(model), true))
            .toList(),
        node.get("noise_precision").items(count).stream().map(Node::gamma).toList(),
        node.get("dynamics").vector(d * d),
        definite(node.get("dynamics_covariance"), d),
        node.get("process_precision").gamma(),
        normal(node.get("initial_mean"), d, true),
        node.get("initial_precision").gamma());
  }

  private static Object json(OnlineStatistics sums) {
    return object(
        "states", sums.states,
        "log_determinant", sums.logDeterminant,
        "before", sums.before,
        "cross", sums.cross,
        "after", sums.after,
        "first", json(sums.first),
        "last", json(sums.last),
        "series", sums.series.stream().map(OnlineFile::json).toList());
  }

  private static OnlineStatistics sums(Node node, OnlineModel model, int count) {
    int d = model.latentDimension();
    OnlineStatistics sums =
        new OnlineStatistics(
            d,
            node.get("series").items(count).stream()
                .map(n -> seriesSums(n, OnlineParameters.width(model)))
                .toList());
    sums.states = count(node.get("states"));
    sums.logDeterminant = node.get("log_determinant").number();
    sums.before = node.get("before").vector(d * d);
    sums.cross = node.get("cross").vector(d * d);
    sums.after = node.get("after").vector(d * d);
    sums.first = normal(node.get("first"), d, sums.states > 0);
    sums.last = normal(node.get("last"), d, sums.states > 0);
    return sums;
  }

  private static Object json(SeriesStatistics s) {
    return object("count", s.count, "squares", s.squares, "cross", s.cross, "second", s.second);
  }

  private static SeriesStatistics seriesSums(Node node, int width) {
    return new SeriesStatistics(
        count(node.get("count")),
        node.get("squares").nonNegative(),
        node.get("cross").vector(width),
        node.get("second").vector(width * width));
  }

  private static Object json(StateConditional conditional) {
    return object(
        "row", conditional.row(),
        "gain", conditional.gain(),
        "shift", conditional.shift(),
        "covariance", conditional.covariance());
  }

  private static StateConditional conditional(Node node, int d, int count) {
    return new StateConditional(
        node.get("row").items(count).stream().mapToDouble(Node::numberOrNaN).toArray(),
        node.get("gain").vector(d * d),
        node.get("shift").vector(d),
        definite(node.get("covariance"), d));
  }

  private static Object json(Normal normal) {
    return object("mean", normal.mean(), "covariance", normal.covariance());
  }

  private static Normal normal(Node node, int d, boolean proper) {
    Node covariance = node.get("covariance");
    return new Normal(
        node.get("mean").vector(d), proper ? definite(covariance, d) : covariance.vector(d * d));
  }

  private static GammaPrior prior(Node node) {
    Gamma gamma = node.gamma();
    return new GammaPrior(gamma.shape(), gamma.rate());
  }

  private static double[] definite(Node node, int d) {
    return node.definite(node.vector(d * d), d);
  }

  private static long count(Node node) {
    node.nonNegative();
    return node.whole();
  }
}
