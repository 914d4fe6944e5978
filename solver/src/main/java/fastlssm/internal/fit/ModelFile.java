package fastlssm.internal.fit;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.internal.json.TimelineFile;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The format of {@code model.json}, which docs/model-file.md describes. */
public final class ModelFile {
  /** The format's name and version. */
  public static final Document DOCUMENT = new Document("fastlssm-model", 1);

  /**
   * The objects of a file that is being written, to which each layer adds its keys.
   *
   * @param root the whole model's
   * @param rows each fitted series'
   * @param end that of where the last panel ended
   */
  public record Fields(
      Map<String, Object> root, List<Map<String, Object>> rows, Map<String, Object> end) {
    /** Gives each fitted series a key. */
    public void putEach(String key, IntFunction<Object> value) {
      for (int row = 0; row < rows.size(); row++) {
        rows.get(row).put(key, value.apply(row));
      }
    }

    /** Adds a key to an object that an earlier layer gave each fitted series. */
    public void putEach(String object, String key, IntFunction<Object> value) {
      for (int row = 0; row < rows.size(); row++) {
        Map<Object, Object> inner =
            new LinkedHashMap<>((Map<?, ?>) rows.get(row).getOrDefault(object, Map.of()));
        inner.put(key, value.apply(row));
        rows.get(row).put(object, inner);
      }
    }
  }

  /**
   * The same objects in a file that is being read.
   *
   * @param root the whole model's
   * @param rows each fitted series'
   * @param end null after a fit from sums
   */
  public record Nodes(Node root, List<Node> rows, @Nullable Node end) {
    /** Reads a key of each fitted series. */
    public <T> List<T> each(String key, Function<Node, T> read) {
      return rows.stream().map(row -> read.apply(row.get(key))).toList();
    }

    /** Reads a number from a key of each fitted series. */
    public double[] numbers(String key, ToDoubleFunction<Node> read) {
      return rows.stream().mapToDouble(row -> read.applyAsDouble(row.get(key))).toArray();
    }
  }

  private ModelFile() {}

  /** Returns the contents of a model's file. */
  public static Map<String, Object> fields(Model model) {
    Fields fields = new Fields(object(), new ArrayList<>(), object());
    List<Map<String, Object>> all = new ArrayList<>();
    for (Series series : model.series()) {
      Map<String, Object> own = object("name", series.name());
      own.put("centre", series.transform().centre());
      all.add(own);
      if (series.fitted()) {
        own.put("scale", series.transform().scale());
        fields.rows.add(own);
      }
    }
    model.layers().forEach(layer -> layer.store(fields));
    fields.root.put("series", all);
    Timeline future = model.future();
    if (future != null) {
      fields.end.put("timeline", TimelineFile.fields(future));
      fields.root.put("end", fields.end);
    }
    return fields.root;
  }

  /** Reads a model from the contents of its file. */
  public static Model model(Node root) {
    List<Series> series = new ArrayList<>();
    List<Node> rows = new ArrayList<>();
    for (Node node : root.get("series").items()) {
      String name = node.get("name").text();
      if (!node.has("scale") && !node.has("loadings")) {
        series.add(Series.leftOut(name, node.get("centre").numberOrNaN()));
      } else if (node.get("scale").number() == 0) {
        throw node.get("scale").mustBe("other than 0");
      } else {
        Transform transform =
            new Transform(node.get("centre").number(), node.get("scale").number());
        series.add(new Series(name, rows.size(), transform));
        rows.add(node);
      }
    }
    if (rows.isEmpty() || Set.copyOf(Series.names(series)).size() < series.size()) {
      throw root.get("series").mustBe("differently named series, at least one of them fitted");
    }
    Node end = root.has("end") ? root.get("end") : null;
    Nodes nodes = new Nodes(root, rows, end);
    return new Model(
        series,
        Layers.ALL.stream().map(kind -> kind.read().apply(nodes)).toList(),
        end == null ? null : TimelineFile.timeline(end.get("timeline")));
  }
}
