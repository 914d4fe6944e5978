package fastlssm.internal.hierarchy;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Matrices;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The JSON form of a hierarchy's parameters, which docs/hierarchy.md describes. */
public final class TreeFile {
  public static final Document DOCUMENT = new Document("fastlssm-hierarchy", 2);

  /** Makes parameters from what a file holds. */
  @FunctionalInterface
  public interface Factory<T> {
    /** Returns the parameters; {@code outliers} is whether their users leave outliers out. */
    T of(Design design, TreeParameters values, boolean outliers, OptionalDouble widening);
  }

  private TreeFile() {}

  /** Returns the oldest version that can hold the parameters. */
  public static Document document(Design design, boolean outliers, OptionalDouble widening) {
    return isNew(design, outliers, widening) ? DOCUMENT : new Document(DOCUMENT.format(), 1);
  }

  private static boolean isNew(Design design, boolean outliers, OptionalDouble widening) {
    return outliers || design.shocks() || widening.isPresent();
  }

  public static Map<String, Object> fields(
      Design design, TreeParameters values, boolean outliers, OptionalDouble widening) {
    TreeParameters parameters = design.shocks() ? Shocks.of(values).lasting() : values;
    Map<String, Object> fields =
        object(
            "covariates", design.covariates(),
            "intercept", design.intercept(),
            "baseline", design.baseline(),
            "noise_variance", parameters.noise(),
            "levels", parameters.levels().stream().map(TreeFile::fields).toList());
    Standardisation scaling = design.scaling();
    if (scaling != null) {
      fields.put("scaling", fields(scaling));
    }
    if (isNew(design, outliers, widening)) {
      fields.put("outliers", outliers);
    }
    if (design.shocks()) {
      fields.put(
          "shocks",
          Shocks.of(values).covariances().stream()
              .map(shock -> Matrices.rows(design.dimension(), shock))
              .toList());
    }
    widening.ifPresent(least -> fields.put("widening", least));
    return fields;
  }

  private static Map<String, Object> fields(Standardisation scaling) {
    List<Object> series = new ArrayList<>();
    Map<String, SeriesScale> scales = scaling.series();
    scales.forEach(
        (name, s) ->
            series.add(object("name", name, "centres", s.centres(), "spreads", s.spreads())));
    return object(
        "centres", scaling.overall().centres(),
        "spreads", scaling.overall().spreads(),
        "typical", scaling.typical(),
        "shared", scaling.shared(),
        "series", series);
  }

  private static Map<String, Object> fields(Dynamics level) {
    int d = level.initialMean().length;
    return object(
        "transition", Matrices.rows(d, level.transition()),
        "noise", Matrices.rows(d, level.noise()),
        "initial_mean", level.initialMean(),
        "initial_covariance", Matrices.rows(d, level.initialCovariance()));
  }

  /** Checks a file's contents, and makes the result from them. */
  public static <T> T parse(Node root, Factory<T> result) {
    List<String> covariates = root.get("covariates").items().stream().map(Node::text).toList();
    boolean intercept = root.get("intercept").flag();
    Standardisation scaling =
        root.has("scaling") ? scaling(root.get("scaling"), covariates.size() + 1, intercept) : null;
    Design design =
        new Design(
            covariates,
            intercept,
            scaling,
            root.get("baseline").vector(covariates.size() + (intercept ? 1 : 0)),
            false);
    List<Dynamics> levels =
        root.get("levels").items().stream().map(node -> level(node, design.dimension())).toList();
    double noise = root.get("noise_variance").positive();
    TreeParameters values = TreeParameters.checked(design, levels, noise);
    if (root.get("version").whole() == 1) {
      return result.of(design, values, false, OptionalDouble.empty());
    }
    if (root.has("shocks")) {
      int d = design.dimension();
      List<double[]> shocks =
          root.get("shocks").items(levels.size() - 1).stream().map(node -> shock(node, d)).toList();
      values = new Shocks(values, shocks).joined();
    }
    return result.of(
        design.withShocks(root.has("shocks")),
        values,
        root.get("outliers").flag(),
        root.has("widening")
            ? OptionalDouble.of(widening(root.get("widening")))
            : OptionalDouble.empty());
  }

  private static double[] shock(Node node, int d) {
    double[][] rows = Matrices.rows(d, node.matrix(d, d));
    try {
      return Dynamics.definite("it", rows, d);
    } catch (IllegalArgumentException e) {
      throw node.mustBe("a covariance, but " + e.getMessage());
    }
  }

  private static double widening(Node node) {
    if (node.number() < 1) {
      throw node.mustBe("at least 1");
    }
    return node.number();
  }

  private static Standardisation scaling(Node node, int columns, boolean centred) {
    Map<String, SeriesScale> series = new LinkedHashMap<>();
    for (Node one : node.get("series").items()) {
      if (series.put(one.get("name").text(), scale(one, columns)) != null) {
        throw one.get("name").mustBe("a name that no other series has");
      }
    }
    return new Standardisation(
        series,
        scale(node, columns),
        spreads(node.get("typical"), columns),
        node.get("shared").items(columns).stream().map(Node::flag).toList(),
        centred);
  }

  private static SeriesScale scale(Node node, int columns) {
    return new SeriesScale(
        node.get("centres").vector(columns), spreads(node.get("spreads"), columns));
  }

  private static double[] spreads(Node node, int columns) {
    return node.items(columns).stream().mapToDouble(Node::positive).toArray();
  }

  private static Dynamics level(Node node, int d) {
    double[][] transition = Matrices.rows(d, node.get("transition").matrix(d, d));
    double[][] noise = Matrices.rows(d, node.get("noise").matrix(d, d));
    double[] mean = node.get("initial_mean").vector(d);
    double[][] covariance = Matrices.rows(d, node.get("initial_covariance").matrix(d, d));
    try {
      return Dynamics.checked(transition, noise, mean, covariance);
    } catch (IllegalArgumentException e) {
      throw node.mustBe("a valid level, but " + e.getMessage());
    }
  }
}
