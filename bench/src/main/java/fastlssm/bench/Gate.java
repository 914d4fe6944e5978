package fastlssm.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/**
 * Runs two trees in alternating forks, so that drift hits both alike, and gives the verdicts.
 *
 * @param base the tree to compare with
 * @param tree the tree that is judged
 * @param pairs the least number of pairs, which is doubled while the times are in doubt
 */
record Gate(Gate.Tree base, Gate.Tree tree, int pairs) {
  /** A version of the library. */
  interface Tree {
    /** Runs one fork. */
    Cost run(Scenario scenario) throws IOException, InterruptedException;
  }

  /** Says that a tree lacks the API that a scenario needs. */
  static final class LacksApiException extends IOException {
    private static final long serialVersionUID = 1;

    LacksApiException(String member) {
      super("it lacks " + member);
    }
  }

  /** Prints a line for each scenario, and returns whether all passed that the base can run. */
  boolean passes(List<Scenario> scenarios, PrintStream out)
      throws IOException, InterruptedException {
    boolean passes = true;
    int compared = 0;
    for (Scenario scenario : scenarios) {
      String name = scenario.name().toLowerCase(Locale.ROOT);
      Cost first;
      try {
        first = base.run(scenario);
      } catch (LacksApiException e) {
        out.printf("%-12s skipped: the base cannot run it, as %s%n", name, e.getMessage());
        continue;
      }
      Comparison comparison = compare(scenario, first);
      out.printf("%-12s %-17s %s%n", name, comparison.verdict(), comparison);
      passes &= !comparison.slower() && !comparison.allocates();
      compared++;
    }
    if (compared == 0) {
      throw new IOException("the base can run none of the scenarios");
    }
    return passes;
  }

  private Comparison compare(Scenario scenario, Cost first)
      throws IOException, InterruptedException {
    Comparison comparison = new Comparison();
    comparison.add(first, tree.run(scenario));
    while (comparison.pairs() < pairs || (comparison.inDoubt() && comparison.pairs() < 2 * pairs)) {
      if (comparison.pairs() % 2 == 0) {
        comparison.add(base.run(scenario), tree.run(scenario));
      } else {
        Cost earlier = tree.run(scenario);
        comparison.add(base.run(scenario), earlier);
      }
    }
    return comparison;
  }
}
