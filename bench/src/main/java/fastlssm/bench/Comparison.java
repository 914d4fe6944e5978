package fastlssm.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The costs of paired forks of the base and the work tree, and what they show. */
final class Comparison {
  /** A slowdown that counts. Forks of the same code differ by less, once paired. */
  private static final double LIMIT = 1.12;

  /** Allocation counts when it exceeds the base's by this factor and by these bytes as well. */
  private static final double GROWTH = 1.25;

  private static final double SLACK = 64_000;

  /** The times of the work tree over those of the base. */
  private final List<Double> ratios = new ArrayList<>();

  private final List<Double> baseBytes = new ArrayList<>();
  private double mostBytes;

  void add(Cost base, Cost tree) {
    ratios.add(tree.seconds() / base.seconds());
    Collections.sort(ratios);
    baseBytes.add(base.bytes());
    Collections.sort(baseBytes);
    mostBytes = Math.max(mostBytes, tree.bytes());
  }

  int pairs() {
    return ratios.size();
  }

  double median() {
    return Math.sqrt(ratios.get((pairs() - 1) / 2) * ratios.get(pairs() / 2));
  }

  /** Returns whether the pairs so far lie on both sides of the limit, or near it. */
  boolean inDoubt() {
    return median() > Math.sqrt(LIMIT) && (ratios.get(0) < LIMIT || pairs() < 4);
  }

  /** Returns whether the median is over the limit, and three pairs in four are slower. */
  boolean slower() {
    return median() > LIMIT && ratios.get(pairs() / 4) > 1;
  }

  /** Returns whether any fork allocates clearly more than the base's median one. */
  boolean allocates() {
    return mostBytes > GROWTH * usualBytes() + SLACK;
  }

  private double usualBytes() {
    return baseBytes.get((pairs() - 1) / 2);
  }

  String verdict() {
    if (allocates()) {
      return slower() ? "SLOWER, ALLOCATES" : "ALLOCATES";
    }
    return slower() ? "SLOWER" : "ok";
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "time %.2f (%.2f to %.2f, %d pairs), at most %.0f kB an iteration against %.0f",
        median(),
        ratios.get(0),
        ratios.get(pairs() - 1),
        pairs(),
        mostBytes / 1e3,
        usualBytes() / 1e3);
  }
}
