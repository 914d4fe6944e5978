package fastlssm.spark.internal;

import fastlssm.Timeline;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;

/**
 * The regular times of one panel.
 *
 * @param kind the type of its times
 * @param step the distance between two, in ticks or months
 * @param first the first, in ticks
 * @param day the day of the month, on a monthly grid
 */
record Grid(TimeKind kind, Step step, long first, int day) implements Serializable {
  /** Returns the grid that starts at the first of some times, which are in ascending order. */
  static Grid from(TimeKind kind, Step step, long[] times) {
    int day = 1;
    if (step.unit() == Step.Unit.MONTHS) {
      // A date at the end of a month stands for any later day, so the first that is not decides.
      for (long time : times) {
        LocalDate date = LocalDate.ofEpochDay(time);
        day = Math.max(day, date.getDayOfMonth());
        if (date.getDayOfMonth() < date.lengthOfMonth()) {
          break;
        }
      }
    }
    return new Grid(kind, step, times[0], day);
  }

  /** Returns the number of whole steps from the first time to a later one, unsigned. */
  long index(long time) {
    long distance = monthly() ? ChronoUnit.MONTHS.between(month(first), month(time)) : time - first;
    return Long.divideUnsigned(distance, step.amount());
  }

  /** Returns the time of a step, in ticks. */
  long time(long index) {
    return monthly()
        ? months().at(Math.toIntExact(index)).toLocalDate().toEpochDay()
        : first + index * step.amount();
  }

  Timeline timeline() {
    return switch (step.unit()) {
      case NUMBERS ->
          new Timeline.Numbers(BigDecimal.valueOf(first), BigDecimal.valueOf(step.amount()));
      case MICROS, DAYS -> new Timeline.Clock(kind.dateTime(first), step.duration());
      case MONTHS -> months();
    };
  }

  private boolean monthly() {
    return step.unit() == Step.Unit.MONTHS;
  }

  private Timeline.Months months() {
    return new Timeline.Months(month(first), day, Math.toIntExact(step.amount()));
  }

  private static YearMonth month(long day) {
    return YearMonth.from(LocalDate.ofEpochDay(day));
  }
}
