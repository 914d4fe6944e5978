package fastlssm;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Objects;

/** The regular times of a panel's rows. It has no end, so it also names the steps of a forecast. */
public sealed interface Timeline {
  /** Steps numbered 1, 2, 3 and so on. */
  Timeline STEPS = new Numbers(BigDecimal.ONE, BigDecimal.ONE);

  /**
   * Returns the time of a step as tables show it. Steps count from 0.
   *
   * @param step n; it may lie past the panel's end
   */
  String label(int step);

  /**
   * Returns the time of a step as a number: days since 1970 on a calendar, or else as given.
   *
   * @param step n, from 0
   */
  double position(int step);

  /** Returns the usual distance between two steps, in the unit of {@link #position}. */
  double spacing();

  /**
   * Returns the same timeline with another step as its first.
   *
   * @param step n, which becomes step 0
   */
  Timeline from(int step);

  /**
   * Times that are plain numbers.
   *
   * @param start the first
   * @param increment the distance between two, above 0
   */
  record Numbers(BigDecimal start, BigDecimal increment) implements Timeline {
    /** Checks the increment. */
    public Numbers {
      if (increment.signum() <= 0) {
        throw new IllegalArgumentException("the time step must be positive, not " + increment);
      }
      start = start.stripTrailingZeros();
      increment = increment.stripTrailingZeros();
    }

    private BigDecimal at(int step) {
      return start.add(increment.multiply(BigDecimal.valueOf(step)));
    }

    @Override
    public String label(int step) {
      return at(step).stripTrailingZeros().toPlainString();
    }

    @Override
    public double position(int step) {
      return at(step).doubleValue();
    }

    @Override
    public double spacing() {
      return increment.doubleValue();
    }

    @Override
    public Timeline from(int step) {
      return new Numbers(at(step), increment);
    }
  }

  /**
   * Times a fixed duration apart, on a clock that never changes.
   *
   * @param start the first
   * @param increment the distance between two, above 0
   */
  record Clock(LocalDateTime start, Duration increment) implements Timeline {
    private static final double DAY = 86_400;

    /** Checks the increment. */
    public Clock {
      Objects.requireNonNull(start, "start");
      if (increment.isNegative() || increment.isZero()) {
        throw new IllegalArgumentException("the time step must be positive, not " + increment);
      }
    }

    /** Returns the time of a step. */
    public LocalDateTime at(int step) {
      return start
          .plusSeconds(increment.getSeconds() * step)
          .plusNanos((long) increment.getNano() * step);
    }

    @Override
    public String label(int step) {
      return Timeline.format(
          at(step), increment.getNano() == 0 && increment.getSeconds() % DAY == 0);
    }

    @Override
    public double position(int step) {
      return Timeline.days(start) + step * spacing();
    }

    @Override
    public double spacing() {
      return ((double) increment.getSeconds() + increment.getNano() / 1e9) / DAY;
    }

    @Override
    public Timeline from(int step) {
      return new Clock(at(step), increment);
    }
  }

  /**
   * Times a whole number of months apart.
   *
   * @param start the month of the first
   * @param day the day of the month, from 1 to 31; in a shorter month, its last
   * @param months the distance between two, at least 1
   */
  record Months(YearMonth start, int day, int months) implements Timeline {
    /** Checks the day and the increment. */
    public Months {
      Objects.requireNonNull(start, "start");
      if (day < 1 || day > 31 || months < 1) {
        throw new IllegalArgumentException(
            "a monthly timeline needs a day from 1 to 31 and a positive step, not "
                + day
                + " and "
                + months);
      }
    }

    /** Returns the time of a step. */
    public LocalDateTime at(int step) {
      YearMonth month = start.plusMonths((long) months * step);
      return month.atDay(Math.min(day, month.lengthOfMonth())).atStartOfDay();
    }

    @Override
    public String label(int step) {
      return Timeline.format(at(step), true);
    }

    /** Months count as equally long, so that a year is exactly twelve of them. */
    @Override
    public double position(int step) {
      double month = (start.getYear() - 1970) * 12.0 + start.getMonthValue() - 1;
      return (month / months + step) * spacing();
    }

    @Override
    public double spacing() {
      return months * 365.2425 / 12;
    }

    @Override
    public Timeline from(int step) {
      return new Months(start.plusMonths((long) months * step), day, months);
    }
  }

  @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds are in toEpochSecond.
  private static double days(LocalDateTime time) {
    return ((double) time.toEpochSecond(ZoneOffset.UTC) + time.getNano() / 1e9) / 86_400;
  }

  @SuppressWarnings("JavaLocalTimeGetNano") // It asks only whether there is a fraction.
  private static String format(LocalDateTime time, boolean wholeDays) {
    if (time.getYear() >= 0 && time.getYear() <= 9999 && time.toLocalTime().getNano() == 0) {
      return commonFormat(time, wholeDays && time.toLocalTime().equals(LocalTime.MIDNIGHT));
    }
    String date = time.toLocalDate().toString();
    if (wholeDays && time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return date;
    }

    String clock = time.toLocalTime().toString();
    return date + " " + (clock.length() == 5 ? clock + ":00" : clock);
  }

  /** Sets the digits one by one, since java.time takes longer than the numbers in a row do. */
  private static String commonFormat(LocalDateTime time, boolean dateOnly) {
    byte[] text = {0, 0, 0, 0, '-', 0, 0, '-', 0, 0, ' ', 0, 0, ':', 0, 0, ':', 0, 0};
    twoDigits(text, 0, time.getYear() / 100);
    twoDigits(text, 2, time.getYear() % 100);
    twoDigits(text, 5, time.getMonthValue());
    twoDigits(text, 8, time.getDayOfMonth());
    twoDigits(text, 11, time.getHour());
    twoDigits(text, 14, time.getMinute());
    twoDigits(text, 17, time.getSecond());
    return new String(text, 0, dateOnly ? 10 : text.length, StandardCharsets.ISO_8859_1);
  }

  private static void twoDigits(byte[] text, int at, int value) {
    text[at] = (byte) ('0' + value / 10);
    text[at + 1] = (byte) ('0' + value % 10);
  }
}
