package fastlssm.internal.layers.cycles;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Which cycles a fit looks for. It keeps those that the data show.
 *
 * @param calendar whether to look for days, weeks and years
 * @param shapes whether to look for trends and sharp profiles too, and not only for smooth cycles
 * @param given the periods that the user gave, in steps
 * @param found the periods that were found in data without dates, in steps
 * @param without the names of the cycles that are left out
 */
public record Candidates(
    boolean calendar, boolean shapes, List<Double> given, List<Double> found, Set<String> without) {
  /** Returns these, less one cycle. */
  public Candidates without(String name) {
    Set<String> more = new HashSet<>(without);
    more.add(name);
    return new Candidates(calendar, shapes, given, found, Set.copyOf(more));
  }

  /** Returns the periods that the user gave, and nothing else. */
  public Candidates onlyGiven() {
    return new Candidates(false, shapes && !given.isEmpty(), given, List.of(), Set.of());
  }

  /** Returns the keys of a model file. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = object("calendar", calendar, "shapes", shapes);
    fields.putAll(object("given", given, "found", found));
    fields.put("without", new TreeSet<>(without));
    return fields;
  }

  /** Reads what {@link #fields} returned. */
  public static Candidates read(Node node) {
    return new Candidates(
        node.get("calendar").flag(),
        node.get("shapes").flag(),
        node.get("given").items().stream().map(Node::positive).toList(),
        node.get("found").items().stream().map(Node::positive).toList(),
        node.get("without").items().stream().map(Node::text).collect(Collectors.toSet()));
  }
}
