package fastlssm.internal.hierarchy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The named nodes of a hierarchy.
 *
 * @param groupings each series' label in each grouping, from the smallest groups up
 * @param names the nodes of each level, from the top down
 * @param tree their parents
 */
public record NamedTree(List<List<String>> groupings, List<List<String>> names, Tree tree) {
  public static NamedTree of(List<String> series, List<List<String>> groupings) {
    List<List<String>> labels = new ArrayList<>(groupings);
    labels.add(Collections.nCopies(series.size(), "top"));
    Collections.reverse(labels);
    labels.add(series);
    List<List<String>> names = new ArrayList<>();
    int[][] parents = new int[labels.size()][];
    int[] above = new int[series.size()];
    Arrays.fill(above, -1);
    for (int level = 0; level < labels.size(); level++) {
      Map<String, Integer> numbers = new LinkedHashMap<>();
      int[] parent = new int[series.size()];
      for (int i = 0; i < above.length; i++) {
        String label = labels.get(level).get(i);
        Integer known = numbers.putIfAbsent(label, numbers.size());
        int node = known == null ? numbers.size() - 1 : known;
        if (known != null && parent[node] != above[i]) {
          throw new IllegalArgumentException(
              "group '%s' lies in both '%s' and '%s'; give the smallest groups first, each with a name of its own"
                  .formatted(
                      label, names.get(level - 1).get(parent[node]), labels.get(level - 1).get(i)));
        }
        parent[node] = above[i];
        above[i] = node;
      }
      parents[level] = Arrays.copyOf(parent, numbers.size());
      names.add(List.copyOf(numbers.keySet()));
    }
    return new NamedTree(List.copyOf(groupings), List.copyOf(names), new Tree(parents));
  }

  public List<String> series() {
    return names.get(names.size() - 1);
  }

  public NamedTree groupedBy(List<String> labels) {
    if (labels.size() != tree.series()) {
      throw new IllegalArgumentException(
          "there are " + labels.size() + " group labels for " + tree.series() + " series");
    }
    List<List<String>> more = new ArrayList<>(groupings);
    more.add(List.copyOf(labels));
    return of(series(), more);
  }
}
