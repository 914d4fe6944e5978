package fastlssm.internal.fit;

import static fastlssm.internal.json.Document.object;

import fastlssm.Transformation;
import fastlssm.internal.forecast.ForecasterFile;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.internal.json.TimelineFile;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Fields;
import fastlssm.internal.layers.Stored;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.internal.variables.EncodingFile;
import fastlssm.internal.variables.Total;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The format of {@code model.json}, which docs/model-file.md describes. */
public final class ModelFile {
  private static final String FORMAT = "fastlssm-model";

  /** The newest version, which reads every older one too. */
  public static final Document DOCUMENT = new Document(FORMAT, 2);

  private ModelFile() {}

  /**
   * Returns the oldest version that can hold a model, so that older releases read what they can.
   */
  public static Document documentFor(Model model) {
    Schema schema = model.schema();
    boolean old =
        schema.choice() == null
            && model.inputs().isEmpty()
            && schema.encoding().isPlain()
            && !model.parameters().joint()
            && !Series.rows(schema.series()).isEmpty()
            && schema.series().stream().allMatch(series -> series.transform().linear());
    return old ? new Document(FORMAT, 1) : DOCUMENT;
  }

  /** Returns the contents of a model's file. */
  public static Map<String, Object> fields(Model model) {
    Schema schema = model.schema();
    Map<String, Map<String, Object>> all = new LinkedHashMap<>();
    schema
        .series()
        .forEach(series -> all.put(series.name(), fields(series, schema.choice() != null)));
    Fields fields =
        new Fields(
            object(),
            Series.rows(schema.series()).stream()
                .map(s -> Objects.requireNonNull(all.get(s.name())))
                .toList(),
            object());
    if (schema.choice() != null) {
      fields.root().put("choices", schema.choice().fields());
    }
    if (schema.sought() != null) {
      fields.root().put("sought", schema.sought().fields());
    }
    EncodingFile.store(schema.encoding(), fields.root(), List.copyOf(all.values()));
    model.layers().forEach(layer -> layer.store(fields));
    fields.root().put("series", all.values());
    Model.End end = model.end();
    if (end != null) {
      fields.end().put("timeline", TimelineFile.fields(end.future()));
      if (schema.localClock()) {
        fields
            .end()
            .put(
                "clock",
                object("changes", end.clock().changes(), "offsets", end.clock().offsets()));
      }
      if (end.totals().stream().anyMatch(total -> !Double.isNaN(total.mean()))) {
        fields
            .end()
            .put(
                "totals",
                end.totals().stream()
                    .map(t -> new double[] {t.mean(), t.variance(), t.correlation()})
                    .toList());
      }
      if (end.forecaster() != null) {
        ForecasterFile.store(end.forecaster(), fields);
      }
      fields.root().put("end", fields.end());
    }
    return fields.root();
  }

  private static Map<String, Object> fields(Series series, boolean ordered) {
    Transform transform = series.transform();
    Map<String, Object> fields = object("name", series.name(), "centre", transform.centre());
    if (series.fitted()) {
      fields.put("scale", transform.scale());
      if (ordered) {
        fields.put("row", series.row());
      }
      if (!transform.linear()) {
        fields.putAll(object("transform", transform.kind().toString(), "knee", transform.knee()));
      }
    }
    return fields;
  }

  /** Reads a model from the contents of its file. */
  public static Model model(Node root) {
    List<Series> series = new ArrayList<>();
    SortedMap<Integer, Node> rows = new TreeMap<>();
    for (Node node : root.get("series").items()) {
      String name = node.get("name").text();
      if (node.has("scale") || node.has("loadings")) {
        int row = node.has("row") ? node.get("row").integer(0, Integer.MAX_VALUE) : rows.size();
        series.add(new Series(name, row, transform(node)));
        rows.put(row, node);
      } else {
        series.add(Series.leftOut(name, node.get("centre").numberOrNaN()));
      }
    }
    if (series.isEmpty() || Set.copyOf(Series.names(series)).size() < series.size()) {
      throw root.get("series").mustBe("differently named series, at least one");
    } else if (rows.headMap(rows.size()).size() < Series.rows(series).size()) {
      throw root.get("series").mustBe("in rows numbered from 0, each once");
    }
    Schema schema =
        new Schema(
            EncodingFile.read(root),
            series,
            root.has("choices") ? Choice.read(root.get("choices")) : null,
            root.has("sought") ? Candidates.read(root.get("sought")) : null);
    Node end = root.has("end") ? root.get("end") : null;
    Stored stored = new Stored(root, List.copyOf(rows.values()), end);
    return new Model(
        schema,
        Stream.concat(Layers.FIXED.stream(), Layers.RANDOM.stream())
            .map(kind -> kind.read().apply(stored))
            .toList(),
        end == null ? null : end(end, schema, stored));
  }

  private static Transform transform(Node node) {
    double scale = node.get("scale").number();
    if (scale == 0) {
      throw node.get("scale").mustBe("other than 0");
    }
    Transformation kind =
        node.has("transform")
            ? node.get("transform").oneOf(Transformation.SQRT, Transformation.LOG)
            : Transformation.NONE;
    double knee = kind == Transformation.LOG ? node.get("knee").positive() : 0;
    return new Transform(kind, knee, node.get("centre").number(), scale);
  }

  private static Model.End end(Node end, Schema schema, Stored file) {
    UtcOffsets clock = UtcOffsets.NONE;
    if (schema.localClock()) {
      Node node = end.get("clock");
      int changes = node.get("changes").items().size();
      clock =
          new UtcOffsets(
              node.get("changes").vector(changes), node.get("offsets").vector(changes + 1));
    }
    int count = schema.encoding().variables().size();
    List<Total.Anchor> totals = new ArrayList<>(Collections.nCopies(count, Total.Anchor.NONE));
    for (int m = 0; m < count && end.has("totals"); m++) {
      List<Node> total = end.get("totals").items(count).get(m).items(3);
      totals.set(
          m,
          new Total.Anchor(
              total.get(0).numberOrNaN(), total.get(1).nonNegative(), total.get(2).nonNegative()));
    }
    return new Model.End(
        TimelineFile.timeline(end.get("timeline")), clock, totals, ForecasterFile.read(file));
  }
}
