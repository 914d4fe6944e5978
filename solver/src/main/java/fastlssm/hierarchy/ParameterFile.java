package fastlssm.hierarchy;

import fastlssm.internal.Matrices;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The JSON form of {@link HierarchicalParameters}, which docs/hierarchy.md describes. */
final class ParameterFile {
  static final Document DOCUMENT = new Document("fastlssm-hierarchy", 1);

  private ParameterFile() {}

  static Map<String, Object> fields(HierarchicalParameters parameters) {
    Map<String, Object> fields =
        Document.object(
            "covariates",
            parameters.covariates(),
            "intercept",
            parameters.design.intercept(),
            "baseline",
            parameters.baseline(),
            "noise_variance",
            parameters.noiseVariance(),
            "levels",
            parameters.levels().stream().map(ParameterFile::fields).toList());
    Scaling scaling = parameters.design.scaling();
    if (scaling != null) {
      fields.put("scaling", fields(scaling));
    }
    return fields;
  }

  private static Map<String, Object> fields(Scaling scaling) {
    List<Object> series = new ArrayList<>();
    scaling
        .series()
        .forEach(
            (name, scale) ->
                series.add(
                    Document.object(
                        "name", name, "centres", scale.centres(), "spreads", scale.spreads())));
    return Document.object(
        "centres",
        scaling.overall().centres(),
        "spreads",
        scaling.overall().spreads(),
        "typical",
        scaling.typical(),
        "shared",
        scaling.shared(),
        "series",
        series);
  }

  private static Map<String, Object> fields(LevelDynamics level) {
    return Document.object(
        "transition", level.transition(),
        "noise", level.noise(),
        "initial_mean", level.initialMean(),
        "initial_covariance", level.initialCovariance());
  }

  static HierarchicalParameters parameters(Node root) {
    List<String> covariates = root.get("covariates").items().stream().map(Node::text).toList();
    boolean intercept = root.get("intercept").flag();
    Scaling scaling =
        root.has("scaling") ? scaling(root.get("scaling"), covariates.size() + 1, intercept) : null;
    Design design =
        new Design(
            covariates,
            intercept,
            scaling,
            root.get("baseline").vector(covariates.size() + (intercept ? 1 : 0)));
    List<LevelDynamics> levels =
        root.get("levels").items().stream().map(node -> level(node, design.dimension())).toList();
    double noise = root.get("noise_variance").positive();
    return new HierarchicalParameters(
        design, HierarchicalParameters.of(covariates, design.intercept(), levels, noise).theta);
  }

  private static Scaling scaling(Node node, int columns, boolean centred) {
    Map<String, Scale> series = new LinkedHashMap<>();
    for (Node one : node.get("series").items()) {
      if (series.put(one.get("name").text(), scale(one, columns)) != null) {
        throw one.get("name").mustBe("a name that no other series has");
      }
    }
    return new Scaling(
        series,
        scale(node, columns),
        spreads(node.get("typical"), columns),
        node.get("shared").items(columns).stream().map(Node::flag).toList(),
        centred);
  }

  private static Scale scale(Node node, int columns) {
    return new Scale(node.get("centres").vector(columns), spreads(node.get("spreads"), columns));
  }

  private static double[] spreads(Node node, int columns) {
    return node.items(columns).stream().mapToDouble(Node::positive).toArray();
  }

  private static LevelDynamics level(Node node, int d) {
    double[][] transition = Matrices.rows(d, node.get("transition").matrix(d, d));
    double[][] noise = Matrices.rows(d, node.get("noise").matrix(d, d));
    double[] mean = node.get("initial_mean").vector(d);
    double[][] covariance = Matrices.rows(d, node.get("initial_covariance").matrix(d, d));
    try {
      return LevelDynamics.of(transition, noise, mean, covariance);
    } catch (IllegalArgumentException e) {
      throw node.mustBe("a valid level, but " + e.getMessage());
    }
  }
}
