package fastlssm.data;

import fastlssm.FittedModel;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/** How readings are subtracted and compared with an interval, given that some may be angles. */
final class Angles {
  static final DoubleBinaryOperator SUBTRACT = (a, b) -> a - b;

  private Angles() {}

  /** Returns a − b for each named series; for one that a model takes as an angle, the short way. */
  static List<DoubleBinaryOperator> differences(FittedModel model, List<String> names) {
    Map<String, String> assumed = model.assumptions();
    return names.stream().map(name -> difference(assumed.getOrDefault(name, ""))).toList();
  }

  private static DoubleBinaryOperator difference(String assumption) {
    double turn = assumption.contains("radians") ? 2 * Math.PI : 360;
    return assumption.contains("an angle") ? (a, b) -> Math.IEEEremainder(a - b, turn) : SUBTRACT;
  }

  /** Returns whether an interval holds a reading. An angle's may wrap, and then ends below. */
  static boolean holds(double lower, double upper, double reading) {
    return lower > upper
        ? reading >= lower || reading <= upper
        : reading >= lower && reading <= upper;
  }
}
