package fastlssm.internal.variables;

import java.util.Arrays;

/**
 * One of the user's series: what kind of quantity it is, and which values it can take.
 *
 * @param name its name
 * @param kind what the model sees of it
 * @param range its bounds; for an angle, one whole turn
 */
public record Variable(String name, Kind kind, Range range) {
  /** What the model sees of a series. */
  public enum Kind {
    /** The readings themselves. */
    LEVEL,
    /** The cosine, and the sine as a further series. */
    ANGLE,
    /** The rises from one step to the next, of a total that never falls. */
    RISING,
    /** The falls from one step to the next, of a stock that never rises. */
    FALLING;

    /** Returns +1 for a rising total, −1 for a falling one, and otherwise 0. */
    public int direction() {
      return this == RISING ? 1 : this == FALLING ? -1 : 0;
    }
  }

  /** Returns a series of which nothing is assumed. */
  public static Variable plain(String name) {
    return new Variable(name, Kind.LEVEL, Range.ALL);
  }

  /** Returns the name of the series that holds an angle's sine. */
  String sineName() {
    return name + " (sine)";
  }

  /** Returns the radians in one unit of an angle. */
  public double radians() {
    return 2 * Math.PI / (range.high() - range.low());
  }

  /** Returns the series that the model sees under this one's name. */
  double[] encode(double[] readings) {
    if (kind == Kind.LEVEL) {
      return readings;
    } else if (kind == Kind.ANGLE) {
      return Arrays.stream(readings).map(y -> Math.cos(y * radians())).toArray();
    }
    double[] changes = new double[readings.length];
    for (int n = 0; n < changes.length; n++) {
      double change = n == 0 ? Double.NaN : kind.direction() * (readings[n] - readings[n - 1]);
      // A total that goes backwards was reset, by an unknown amount.
      changes[n] = change >= 0 ? change : Double.NaN;
    }
    return changes;
  }

  /** Returns a − b; for an angle, by the shorter way round. */
  public double difference(double a, double b) {
    return kind == Kind.ANGLE ? Math.IEEEremainder(a - b, range.high() - range.low()) : a - b;
  }

  /** Returns what is assumed of the series, in words; empty if nothing is. */
  public String assumption() {
    return switch (kind) {
      case LEVEL -> range.equals(Range.ALL) ? "" : range.describe();
      case ANGLE -> radians() == 1 ? "an angle in radians" : "an angle in degrees";
      case RISING -> "never falling";
      case FALLING -> "never rising";
    };
  }
}
