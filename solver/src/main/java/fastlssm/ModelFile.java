package fastlssm;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.internal.json.TimelineFile;
import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.layers.Calibration;
import fastlssm.internal.layers.Cycle;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The format of {@code model.json}, which docs/model-file.md describes. */
final class ModelFile {
  static final Document DOCUMENT = new Document("fastlssm-model", 1);

  private ModelFile() {}

  static Map<String, Object> fields(FittedModel model) {
    Parameters q = model.parameters;
    Prior prior = model.prior;
    int d = q.dimension();
    Map<String, Object> fields =
        object(
            "dim", d,
            "prior",
                object(
                    "alpha",
                    prior.dynamicsRelevance(),
                    "gamma",
                    prior.loadingsRelevance(),
                    "tau",
                    prior.noise(),
                    "noise_floor",
                    prior.noiseFloor(),
                    "initial_mean",
                    prior.initialMean(),
                    "initial_precision",
                    Matrices.rows(d, prior.initialPrecision())),
            "dynamics", rows(q.dynamics()),
            "alpha", q.dynamicsRelevance(),
            "gamma", q.loadingsRelevance(),
            "cycles",
                model.cycles.stream()
                    .map(
                        c ->
                            object(
                                "name",
                                c.name(),
                                "frequencies",
                                c.frequencies(),
                                "given",
                                c.given()))
                    .toList(),
            "series", model.series.stream().map(s -> series(s, q)).toList());
    Origin end = model.origin;
    if (end != null) {
      fields.put(
          "end",
          object(
              "timeline",
              TimelineFile.fields(end.timeline()),
              "mean",
              end.mean(),
              "covariance",
              Matrices.rows(d, end.covariance()),
              "residual_means",
              end.residualMeans(),
              "residual_variances",
              end.residualVariances()));
    }
    return fields;
  }

  private static Map<String, Object> series(SeriesModel s, Parameters q) {
    Map<String, Object> fields = object("name", s.name(), "centre", s.centre());
    if (s.fitted()) {
      Calibration c = s.calibration();
      fields.putAll(
          object(
              "scale",
              s.scale(),
              "loadings",
              rows(q.loadings().get(s.row())),
              "tau",
              q.noise().get(s.row()),
              "cycles",
              object("coefficients", s.cycles(), "variance", s.cycleVariance(), "doubt", s.doubt()),
              "residual",
              object(
                  "persistence",
                  s.residual().persistence(),
                  "variance",
                  s.residual().variance(),
                  "noise",
                  s.residual().noise()),
              "calibration",
              object(
                  "factor",
                  c.factor(),
                  "typical",
                  c.typical(),
                  "settled",
                  c.settled(),
                  "outage",
                  c.outage(),
                  "ceiling",
                  c.ceiling())));
    }
    return fields;
  }

  private static Map<String, Object> rows(GaussianRows rows) {
    double logDeterminant =
        Double.isFinite(rows.logDeterminant()) ? rows.logDeterminant() : Double.NaN;
    return object(
        "mean",
        Matrices.rows(rows.d(), rows.mean()),
        "covariance",
        Matrices.rows(rows.d(), rows.covariance()),
        "log_determinant",
        logDeterminant);
  }

  static FittedModel model(Node root) {
    int d = root.get("dim").integer(1, 40_000);
    List<Cycle> cycles =
        root.get("cycles").items().stream()
            .map(
                c ->
                    new Cycle(
                        c.get("name").text(),
                        c.get("frequencies").items().stream().mapToDouble(Node::positive).toArray(),
                        c.get("given").flag()))
            .toList();
    int terms = cycles.isEmpty() ? 0 : Cycle.harmonics(cycles).terms();
    List<SeriesModel> series = new ArrayList<>();
    List<GaussianRows> loadings = new ArrayList<>();
    List<Gamma> noise = new ArrayList<>();
    for (Node s : root.get("series").items()) {
      if (s.has("scale") || s.has("loadings")) {
        series.add(series(s, loadings.size(), terms));
        loadings.add(rows(s.get("loadings"), 1, d));
        noise.add(s.get("tau").gamma());
      } else {
        series.add(new SeriesModel(s.get("name").text(), -1, s.get("centre").numberOrNaN(), 0));
      }
    }
    if (loadings.isEmpty()
        || series.stream().map(SeriesModel::name).distinct().count() < series.size()) {
      throw root.get("series").mustBe("differently named series, at least one of them fitted");
    }
    Parameters q =
        new Parameters(
            loadings,
            gammas(root.get("gamma"), d),
            rows(root.get("dynamics"), d, d),
            gammas(root.get("alpha"), d),
            noise);
    Node p = root.get("prior");
    Prior prior =
        new Prior(
            p.get("alpha").gamma(),
            p.get("gamma").gamma(),
            p.get("tau").gamma(),
            p.get("noise_floor").nonNegative(),
            p.get("initial_mean").vector(d),
            definite(p.get("initial_precision"), d));
    return new FittedModel(
        series,
        cycles,
        q,
        prior,
        root.has("end") ? origin(root.get("end"), d, loadings.size()) : null);
  }

  private static SeriesModel series(Node s, int row, int terms) {
    Node cycles = s.get("cycles");
    Node r = s.get("residual");
    Node c = s.get("calibration");
    if (s.get("scale").number() == 0) {
      throw s.get("scale").mustBe("other than 0");
    } else if (r.get("persistence").nonNegative() >= 1) {
      throw r.get("persistence").mustBe("below 1");
    } else if (c.get("outage").number() <= -1) {
      throw c.get("outage").mustBe("above -1");
    }
    return new SeriesModel(
        s.get("name").text(),
        row,
        s.get("centre").number(),
        s.get("scale").number(),
        cycles.get("coefficients").vector(terms),
        cycles.get("variance").nonNegative(),
        cycles.get("doubt").nonNegative(),
        new Autoregression(
            r.get("persistence").number(),
            r.get("variance").nonNegative(),
            r.get("noise").positive()),
        new Calibration(
            c.get("factor").positive(),
            c.get("typical").nonNegative(),
            c.get("settled").nonNegative(),
            c.get("outage").number(),
            c.get("ceiling").nonNegative()));
  }

  private static Origin origin(Node end, int d, int rows) {
    return new Origin(
        TimelineFile.timeline(end.get("timeline")),
        end.get("mean").vector(d),
        definite(end.get("covariance"), d),
        end.get("residual_means").vector(rows),
        end.get("residual_variances").items(rows).stream()
            .mapToDouble(Node::nonNegative)
            .toArray());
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

  private static List<Gamma> gammas(Node node, int count) {
    return node.items(count).stream().map(Node::gamma).toList();
  }
}
