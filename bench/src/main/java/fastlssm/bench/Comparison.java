package fastlssm.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The ratios of paired timings, work tree over base, and what they show. */
final class Comparison {
  /** A slowdown that counts. Forks of the same code differ by less, once paired. */
  private static final double LIMIT = 1.12;

  private final List<Double> ratios = new ArrayList<>();

  void add(double base, double tree) {
    ratios.add(tree / base);
    Collections.sort(ratios);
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

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.2f (%.2f to %.2f, %d pairs)",
        median(),
        ratios.get(0),
        ratios.get(pairs() - 1),
        pairs());
  }
}
