package fastlssm.internal.layers.cycles;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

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
}
