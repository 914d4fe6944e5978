package fastlssm.internal.variables;

import fastlssm.internal.panel.Sample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of the series. The rest is judged from their readings.
 *
 * @param bounds the ranges of single series, by name
 * @param allBounds the range of every other series; null to judge each from its readings
 * @param kinds the angles and the running totals, by name
 */
public record Declarations(
    Map<String, Range> bounds, @Nullable Range allBounds, Map<String, Variable.Kind> kinds) {
  /** Nothing said. */
  public static final Declarations NONE = new Declarations(Map.of(), null, Map.of());

  /** The fewest changes, all in one direction, that show a running total. */
  private static final int MONOTONE = 50;

  /** Returns these with the range of one series. */
  public Declarations withBounds(String name, Range range) {
    Map<String, Range> more = new HashMap<>(bounds);
    more.put(name, range);
    return new Declarations(Map.copyOf(more), allBounds, kinds);
  }

  /** Returns these with the given series, and no others, of one kind. */
  public Declarations withKind(Variable.Kind kind, String... names) {
    Map<String, Variable.Kind> more = new HashMap<>(kinds);
    more.values().removeIf(kind::equals);
    for (String name : names) {
      if (more.getOrDefault(name, kind) != kind) {
        throw new IllegalArgumentException(
            "series '" + name + "' cannot be both an angle and a running total");
      }
      more.put(name, kind);
    }
    return new Declarations(bounds, allBounds, Map.copyOf(more));
  }

  /** Refuses a declaration of a series that the data do not have. */
  public void check(List<String> names) {
    for (String name :
        new TreeSet<>(Stream.concat(bounds.keySet().stream(), kinds.keySet().stream()).toList())) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "there is no series '" + name + "'; the first is '" + names.get(0) + "'");
      }
    }
  }

  /** Returns a series as far as it is declared. An angle's turn depends on the readings. */
  public Variable declared(String name, List<double[]> pieces) {
    Variable.Kind kind = kinds.getOrDefault(name, Variable.Kind.LEVEL);
    if (kind == Variable.Kind.ANGLE) {
      Sample sample = Sample.of(pieces);
      double turn = Math.max(-sample.quantile(0), sample.quantile(1)) <= 6.3 ? 2 * Math.PI : 360;
      double low = sample.quantile(0.02) < 0 ? -turn / 2 : 0;
      return new Variable(name, kind, new Range(low, low + turn));
    }
    return new Variable(
        name, kind, bounds.getOrDefault(name, allBounds == null ? Range.ALL : allBounds));
  }

  /** Adds what the readings show, unless the series' bounds were declared. */
  public Variable judged(Variable declared, List<double[]> pieces) {
    if (declared.kind() == Variable.Kind.ANGLE
        || allBounds != null
        || bounds.containsKey(declared.name())) {
      return declared;
    }
    Variable.Kind kind = declared.kind() == Variable.Kind.LEVEL ? kind(pieces) : declared.kind();
    Range shown = Range.shownBy(pieces);
    // A total may well go on past the last value at which it stood still.
    Range range = kind == Variable.Kind.LEVEL || shown.low() == 0 ? shown : Range.ALL;
    return new Variable(
        declared.name(),
        kind,
        kind == Variable.Kind.LEVEL ? range : new Range(range.low(), Range.ALL.high()));
  }

  private static Variable.Kind kind(List<double[]> pieces) {
    long rises = 0;
    long falls = 0;
    long adjacent = 0;
    boolean rests = false;
    for (double[] piece : pieces) {
      double previous = Double.NaN;
      for (int n = 0; n < piece.length && (rises == 0 || falls == 0); n++) {
        if (!Double.isNaN(piece[n])) {
          rises += piece[n] > previous ? 1 : 0;
          falls += piece[n] < previous ? 1 : 0;
          rests |= piece[n] == previous;
          adjacent += n > 0 && !Double.isNaN(piece[n - 1]) ? 1 : 0;
          previous = piece[n];
        }
      }
    }
    boolean shown = Math.min(rises, falls) == 0 && rises + falls >= MONOTONE && adjacent >= 10;
    if (!shown || (!rests && isNoisyLine(pieces))) {
      return Variable.Kind.LEVEL;
    }
    return rises > 0 ? Variable.Kind.RISING : Variable.Kind.FALLING;
  }

  /**
   * Returns whether the changes over several steps scatter as much as those over one. A total keeps
   * each change, so that their scatter grows, whereas the next reading takes back a line's noise.
   */
  private static boolean isNoisyLine(List<double[]> pieces) {
    double one = changeVariance(pieces, 1);
    return IntStream.rangeClosed(2, 6)
        .mapToDouble(lag -> changeVariance(pieces, lag))
        .allMatch(variance -> variance > one / 2 && variance < 2 * one);
  }

  private static double changeVariance(List<double[]> pieces, int lag) {
    double[] changes =
        pieces.stream()
            .flatMapToDouble(
                p -> IntStream.range(lag, p.length).mapToDouble(n -> p[n] - p[n - lag]))
            .filter(change -> !Double.isNaN(change))
            .toArray();
    double mean = Arrays.stream(changes).average().orElse(0);
    return Arrays.stream(changes).map(c -> (c - mean) * (c - mean)).average().orElse(0);
  }
}
