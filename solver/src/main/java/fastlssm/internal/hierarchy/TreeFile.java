package fastlssm.internal.hierarchy;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Matrices;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The JSON form of a hierarchy's parameters, which docs/hierarchy.md describes. */
public final class TreeFile {
  public static final Document DOCUMENT = new Document("fastlssm-hierarchy", 2);

  /** Makes parameters from what a file holds. */
  @FunctionalInterface
  public interface Factory<T> {
    /** Returns the parameters; {@code outliers} is whether their users leave outliers out. */
    T of(Design design, TreeParameters values, boolean outliers);
  }

  private TreeFile() {}

  /** Returns the oldest version that can hold the parameters. */
  public static Document document(boolean outliers) {
    return outliers ? DOCUMENT : new Document(DOCUMENT.format(), 1);
  }

  public static Map<String, Object> fields(
      Design design, TreeParameters parameters, boolean outliers) {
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
    if (outliers) {
      fields.put("outliers", true);
    }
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
            root.get("baseline").vector(covariates.size() + (intercept ? 1 : 0)));
    List<Dynamics> levels =
        root.get("levels").items().stream().map(node -> level(node, design.dimension())).toList();
    double noise = root.get("noise_variance").positive();
    boolean outliers = root.get("version").whole() > 1 && root.get("outliers").flag();
    return result.of(design, TreeParameters.checked(design, levels, noise), outliers);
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
