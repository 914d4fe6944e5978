package fastlssm.data.internal.score;

import fastlssm.FittedModel;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/** How readings are subtracted and compared with an interval, given that some may be angles. */
public final class Angles {
  /** The difference of readings that are not angles. */
  public static final DoubleBinaryOperator SUBTRACT = (a, b) -> a - b;

  private Angles() {}

  /** Returns a − b for each named series; for one that a model takes as an angle, the short way. */
  public static List<DoubleBinaryOperator> differences(FittedModel model, List<String> names) {
    Map<String, Double> turns = model.angles();
    return names.stream()
        .map(turns::get)
        .map(turn -> turn == null ? SUBTRACT : round(turn))
        .toList();
  }

  private static DoubleBinaryOperator round(double turn) {
    return (a, b) -> Math.IEEEremainder(a - b, turn);
  }

  /** Returns whether an interval holds a reading. An angle's may wrap, and then ends below. */
  public static boolean holds(double lower, double upper, double reading) {
    return lower > upper
        ? reading >= lower || reading <= upper
        : reading >= lower && reading <= upper;
  }
}
