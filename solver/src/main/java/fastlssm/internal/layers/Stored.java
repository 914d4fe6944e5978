package fastlssm.internal.layers;

import fastlssm.internal.json.Node;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a model file that is being read.
 *
 * @param root the whole model's
 * @param rows each fitted series', in the order of the rows of C
 * @param end that of where the last panel ended; null after a fit from sums
 */
public record Stored(Node root, List<Node> rows, @Nullable Node end) {
  /** Reads a key of each fitted series. */
  public <T> List<T> each(String key, Function<Node, T> read) {
    return rows.stream().map(row -> read.apply(row.get(key))).toList();
  }

  /** Reads a number from a key of each fitted series. */
  public double[] numbers(String key, ToDoubleFunction<Node> read) {
    return rows.stream().mapToDouble(row -> read.applyAsDouble(row.get(key))).toArray();
  }

  /** Returns whether the fitted series have a key. */
  public boolean have(String key) {
    return rows.stream().anyMatch(row -> row.has(key));
  }
}
