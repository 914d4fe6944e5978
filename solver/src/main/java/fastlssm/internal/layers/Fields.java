package fastlssm.internal.layers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * The objects of a model file that is being written, to which each layer adds its keys.
 *
 * @param root the whole model's
 * @param rows each fitted series', in the order of the rows of C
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
