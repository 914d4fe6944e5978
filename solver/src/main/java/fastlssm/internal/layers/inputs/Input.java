package fastlssm.internal.layers.inputs;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a fit saw of one input.
 *
 * @param name its column
 * @param knots its least value, the values at which a response may bend, and its greatest
 * @param mean its mean
 * @param deviation its standard deviation
 * @param roughness the mean square of its change in a step, as a share of its variance
 */
public record Input(String name, double[] knots, double mean, double deviation, double roughness) {
  /** A response is straight on each of at most this many stretches of the input's range. */
  private static final int STRETCHES = 10;

  /** Measures an input, from its values in each sequence. */
  public static Input of(String name, List<double[]> pieces) {
    double[] known =
        pieces.stream().flatMapToDouble(Arrays::stream).filter(x -> !Double.isNaN(x)).toArray();
    if (known.length == 0) {
      throw new IllegalArgumentException("the input '" + name + "' has no values");
    }
    // Adding zero makes −0 and 0 one value.
    double[] levels = Arrays.stream(known).map(x -> x + 0.0).sorted().distinct().toArray();
    double[] knots =
        IntStream.rangeClosed(0, STRETCHES)
            .mapToDouble(k -> levels[(int) ((levels.length - 1L) * k / STRETCHES)])
            .distinct()
            .toArray();
    double mean = Arrays.stream(known).average().orElseThrow();
    if (knots.length == 1) {
      return new Input(name, knots, mean, 0, 0);
    }
    double variance = Arrays.stream(known).map(x -> (x - mean) * (x - mean)).sum() / known.length;
    double changes =
        pieces.stream()
            .flatMapToDouble(
                x -> IntStream.range(1, x.length).mapToDouble(n -> Math.pow(x[n] - x[n - 1], 2)))
            .filter(square -> !Double.isNaN(square))
            .average()
            .orElse(variance);
    return new Input(name, knots, mean, Math.sqrt(variance), changes / variance);
  }

  /** Returns the number of regressors: a line, and a bend at each inner knot. */
  int terms() {
    return knots.length - 1;
  }

  /** Returns a regressor at a value of the input. */
  double term(int k, double x) {
    return (k == 0 ? x - mean : Math.max(0, x - knots[k])) / deviation;
  }

  /**
   * Returns a response at a value of the input. It goes on straight beyond the outer knots.
   *
   * @param curve the response at each knot
   */
  public double response(double[] curve, double x) {
    if (knots.length == 1) {
      return 0;
    }
    int k = 1;
    while (k < knots.length - 1 && x > knots[k]) {
      k++;
    }
    return curve[k - 1]
        + (curve[k] - curve[k - 1]) * (x - knots[k - 1]) / (knots[k] - knots[k - 1]);
  }

  /** Returns whether a response, given at each knot, is a straight line up to rounding. */
  public boolean isStraight(double[] curve) {
    int last = knots.length - 1;
    double rise = curve[last] - curve[0];
    double slope = rise / (knots[last] - knots[0]);
    return IntStream.range(1, last)
        .allMatch(
            k ->
                Math.abs(curve[k] - curve[0] - slope * (knots[k] - knots[0]))
                    <= 1e-9 * Math.abs(rise));
  }

  /**
   * An input with its gaps bridged.
   *
   * @param values its value at each step
   * @param doubts the variance of each value as a share of the input's, which is 0 where it is
   *     known
   */
  public record Bridged(double[] values, double[] doubts) {}

  /** Bridges each gap with a straight line, and holds the nearest value at either end. */
  public Bridged bridged(double[] x) {
    double[] values = x.clone();
    double[] doubts = new double[x.length];
    for (int after = 0, before = -1; after <= x.length; after++) {
      if (after < x.length && Double.isNaN(x[after])) {
        continue;
      }
      for (int n = before + 1; n < after; n++) {
        double back = n - before;
        double ahead = after - n;
        if (before >= 0 && after < x.length) {
          values[n] = x[before] + (x[after] - x[before]) * back / (back + ahead);
          doubts[n] = Math.min(1, roughness * back * ahead / (back + ahead));
        } else if (before >= 0 || after < x.length) {
          values[n] = x[before >= 0 ? before : after];
          doubts[n] = Math.min(1, roughness * (before >= 0 ? back : ahead));
        } else {
          values[n] = mean;
          doubts[n] = 1;
        }
      }
      before = after;
    }
    return new Bridged(values, doubts);
  }

  /** Returns the keys of a model file. */
  public Map<String, Object> fields() {
    return object(
        "name", name, "knots", knots, "mean", mean, "deviation", deviation, "roughness", roughness);
  }

  /** Reads what {@link #fields} returned. */
  public static Input read(Node node) {
    double[] knots = node.get("knots").vector(node.get("knots").items().size());
    if (knots.length == 0
        || IntStream.range(1, knots.length).anyMatch(k -> knots[k] <= knots[k - 1])) {
      throw node.get("knots").mustBe("rising numbers, at least one");
    }
    return new Input(
        node.get("name").text(),
        knots,
        node.get("mean").number(),
        node.get("deviation").nonNegative(),
        node.get("roughness").nonNegative());
  }
}
