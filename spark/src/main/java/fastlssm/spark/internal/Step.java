package fastlssm.spark.internal;

import java.io.Serializable;
import java.time.Duration;
import java.time.Period;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The distance between two steps, as the user gave it. */
public record Step(long amount, Unit unit) implements Serializable {
  static final long MICROS_PER_DAY = 86_400_000_000L;

  /** What a step's amount counts. */
  public enum Unit {
    NUMBERS,
    MICROS,
    DAYS,
    MONTHS
  }

  public static Step of(long step) {
    require(step > 0, "positive", step);
    return new Step(step, Unit.NUMBERS);
  }

  public static Step of(Duration step) {
    long micros = TimeUnit.MICROSECONDS.convert(step);
    require(
        micros > 0 && micros < Long.MAX_VALUE && step.toNanosPart() % 1000 == 0,
        "a positive whole number of microseconds",
        step);
    return new Step(micros, Unit.MICROS);
  }

  @SuppressWarnings("JavaPeriodGetDays") // The months are in toTotalMonths.
  public static Step of(Period step) {
    long months = step.toTotalMonths();
    if (months == 0 && step.getDays() > 0) {
      return new Step(step.getDays(), Unit.DAYS);
    }
    require(
        months > 0 && months <= Integer.MAX_VALUE && step.getDays() == 0,
        "a positive number of either days or months",
        step);
    return new Step(months, Unit.MONTHS);
  }

  private static void require(boolean holds, String rule, Object step) {
    if (!holds) {
      throw new IllegalArgumentException("the time step must be " + rule + ", not " + step);
    }
  }

  @Override
  public String toString() {
    return switch (unit) {
      case NUMBERS -> Long.toString(amount);
      case MICROS -> duration().toString().substring(2).toLowerCase(Locale.ROOT);
      case DAYS -> amount + " day(s)";
      case MONTHS -> amount + " month(s)";
    };
  }

  /** Returns the length of a step of microseconds or days. */
  Duration duration() {
    return unit == Unit.DAYS
        ? Duration.ofDays(amount)
        : Duration.of(amount, TimeUnit.MICROSECONDS.toChronoUnit());
  }
}
