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
    Scaling scaling = parameters.design.scaling();
    List<Object> series = new ArrayList<>();
    scaling
        .series()
        .forEach(
            (name, scale) ->
                series.add(
                    Document.object(
                        "name", name, "centres", scale.centres(), "spreads", scale.spreads())));
    return Document.object(
        "covariates",
        parameters.covariates(),
        "intercept",
        parameters.design.intercept(),
        "baseline",
        parameters.baseline(),
        "noise_variance",
        parameters.noiseVariance(),
        "levels",
        parameters.levels().stream().map(ParameterFile::fields).toList(),
        "series",
        series,
        "other_series",
        Document.object(
            "centres", scaling.others().centres(), "spreads", scaling.others().spreads()));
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
    Map<String, Scale> series = new LinkedHashMap<>();
    for (Node node : root.get("series").items()) {
      if (series.put(node.get("name").text(), scale(node, covariates.size())) != null) {
        throw node.get("name").mustBe("a name that no other series has");
      }
    }
    Scaling scaling = new Scaling(series, scale(root.get("other_series"), covariates.size()));
    boolean intercept = root.get("intercept").flag();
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

  private static Scale scale(Node node, int covariates) {
    return new Scale(
        node.get("centres").vector(covariates + 1),
        node.get("spreads").items(covariates + 1).stream().mapToDouble(Node::positive).toArray());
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
