package fastlssm.internal.forecast;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import fastlssm.internal.layers.Fields;
import fastlssm.internal.layers.Stored;
import fastlssm.internal.layers.cycles.Season;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link Forecaster} in a model file, as docs/model-file.md describes it. */
public final class ForecasterFile {
  private static final String KEY = "forecast";

  private ForecasterFile() {}

  /** Adds its keys to a model file. */
  public static void store(Forecaster forecaster, Fields fields) {
    Forecaster.Settled settled = forecaster.settled;
    SharedForecast shared = forecaster.shared;
    Map<String, Object> keys = object("seen", settled.seen(), "state", shared.state());
    keys.put("seasons", settled.seasons().stream().map(Season::fields).toList());
    keys.put(
        "models",
        settled.menu().stream()
            .map(
                d ->
                    new double[] {
                      d.level(), d.damping(), d.slope(), d.persistence(), d.passing(), d.noise()
                    })
            .toList());
    fields.root().put(KEY, keys);
    fields.putEach(
        KEY,
        row -> {
          Rule rule = settled.rules().get(row);
          Standing now = forecaster.standings.get(row);
          return object(
              "growth",
              rule.seasonality().growth(),
              "gains",
              rule.seasonality().gains().stream()
                  .map(g -> new double[] {g.least(), g.head()})
                  .toList(),
              "models",
              Arrays.stream(rule.models()).boxed().toList(),
              "weights",
              List.of(rule.weights()),
              "shared",
              rule.shared(),
              "variances",
              rule.variances(),
              "kept",
              rule.kept(),
              "spread",
              rule.spread(),
              "tilt",
              new double[] {rule.tilt().centre(), rule.tilt().slope()},
              "typical",
              rule.typical(),
              "states",
              now.states(),
              "tables",
              now.tables(),
              "age",
              now.age(),
              "volatility",
              now.volatility(),
              "lag",
              now.lag(),
              "inferred",
              now.inferred(),
              "noise",
              now.noise(),
              "anchor",
              shared.anchors()[row],
              "residual",
              shared.residuals()[row],
              "trust",
              forecaster.trusts[row]);
        });
  }

  /** Reads what {@link #store} wrote; null for a model whose layers alone forecast. */
  public static @Nullable Forecaster read(Stored file) {
    if (!file.root().has(KEY)) {
      return null;
    }
    Node keys = file.root().get(KEY);
    List<Season> seasons = keys.get("seasons").items().stream().map(Season::read).toList();
    List<Drift> menu = keys.get("models").items().stream().map(ForecasterFile::drift).toList();
    return new Forecaster(
        new Forecaster.Settled(
            keys.get("seen").positive(),
            seasons,
            menu,
            file.each(KEY, node -> rule(node, seasons.size(), menu.size()))),
        file.each(KEY, node -> standing(node, seasons)),
        new SharedForecast(
            file.numbers(KEY, node -> node.get("anchor").number()),
            keys.get("state").vector(file.root().get("dim").integer(1, Integer.MAX_VALUE)),
            file.numbers(KEY, node -> node.get("residual").number())),
        file.numbers(KEY, node -> node.get("trust").nonNegative()));
  }

  private static Drift drift(Node node) {
    double[] v = node.items(6).stream().mapToDouble(Node::nonNegative).toArray();
    if (v[1] > 1 || v[3] >= 1 || v[0] + v[4] + v[5] == 0) {
      throw node.mustBe("a stable model with some variance");
    }
    return new Drift(v[0], v[1], v[2], v[3], v[4], v[5]);
  }

  private static Rule rule(Node node, int seasons, int menu) {
    List<Seasonality.Gain> gains =
        node.get("gains").items(seasons).stream()
            .map(
                g ->
                    new Seasonality.Gain(
                        g.items(2).get(0).nonNegative(), g.items(2).get(1).nonNegative()))
            .toList();
    int[] models =
        node.get("models").items().stream().mapToInt(k -> k.integer(0, menu - 1)).toArray();
    int horizons = Math.max(1, node.get("shared").items().size());
    double[] tilt = node.get("tilt").vector(2);
    return new Rule(
        new Seasonality(node.get("growth").number(), gains),
        models,
        node.get("weights").items(horizons).stream()
            .map(w -> w.vector(models.length))
            .toArray(double[][]::new),
        node.get("shared").vector(horizons),
        positives(node.get("variances"), Rule.VARIANCES),
        positives(node.get("kept"), horizons),
        positives(node.get("spread"), Math.max(1, node.get("spread").items().size())),
        new SeasonalVariance.Tilt(tilt[0], tilt[1]),
        node.get("typical").positive());
  }

  private static double[] positives(Node node, int count) {
    return node.items(count).stream().mapToDouble(Node::positive).toArray();
  }

  private static Standing standing(Node node, List<Season> seasons) {
    List<Node> tables = node.get("tables").items(seasons.size());
    return new Standing(
        node.get("states").items(node.get("models").items().size()).stream()
            .map(state -> state.vector(3))
            .toList(),
        IntStream.range(0, tables.size())
            .mapToObj(
                i ->
                    tables
                        .get(i)
                        .vector(tables.get(i).items().isEmpty() ? 0 : seasons.get(i).size()))
            .toList(),
        node.get("age").integer(1, History.LONGEST),
        node.get("volatility").nonNegative(),
        node.get("lag").nonNegative(),
        node.get("inferred").nonNegative(),
        node.get("noise").nonNegative());
  }
}
