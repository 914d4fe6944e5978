package fastlssm.spark.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * The types of a time column, and their conversion to and from ticks: the number itself, or days or
 * microseconds since 1970. No conversion depends on the session's or the JVM's time zone.
 */
enum TimeKind {
  INTEGER,
  DATE,
  INSTANT,
  LOCAL;

  private static final LocalDateTime EPOCH = LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC);

  /** Returns the step in this kind's ticks, or in months, or refuses it. */
  Step convert(Step step, String column) {
    Step.Unit unit = step.unit();
    if (this == DATE && unit == Step.Unit.MICROS && step.amount() % Step.MICROS_PER_DAY == 0) {
      return new Step(step.amount() / Step.MICROS_PER_DAY, Step.Unit.DAYS);
    }
    boolean suits =
        switch (this) {
          case INTEGER -> unit == Step.Unit.NUMBERS;
          case DATE -> unit == Step.Unit.DAYS || unit == Step.Unit.MONTHS;
          case INSTANT, LOCAL -> unit == Step.Unit.MICROS;
        };
    if (!suits) {
      String need =
          switch (this) {
            case INTEGER -> "integers, so the step must be a number";
            case DATE -> "dates, so the step must be a Period or a Duration of whole days";
            case INSTANT, LOCAL -> "timestamps, so the step must be a Duration";
          };
      throw new IllegalArgumentException(
          "the column '" + column + "' holds " + need + ", not " + step);
    }
    return step;
  }

  /** Returns the type in which a time crosses between Spark's rows and Java. */
  DataType carrier() {
    return this == LOCAL ? DataTypes.TimestampNTZType : DataTypes.LongType;
  }

  Column toCarrier(Column time) {
    return switch (this) {
      case INTEGER -> time.cast(carrier());
      case DATE -> functions.unix_date(time).cast(carrier());
      case INSTANT -> functions.unix_micros(time);
      case LOCAL -> time;
    };
  }

  Column fromCarrier(Column carried, DataType type) {
    return switch (this) {
      case INTEGER -> carried.cast(type);
      case DATE -> functions.date_from_unix_date(carried.cast(DataTypes.IntegerType));
      case INSTANT -> functions.timestamp_micros(carried);
      case LOCAL -> carried;
    };
  }

  long ticks(Object carried) {
    return this == LOCAL
        ? ChronoUnit.MICROS.between(EPOCH, (LocalDateTime) carried)
        : (Long) carried;
  }

  Object carried(long ticks) {
    return this == LOCAL ? dateTime(ticks) : Long.valueOf(ticks);
  }

  /** Returns a date's midnight or a timestamp's clock time; an instant's is in UTC. */
  LocalDateTime dateTime(long ticks) {
    return this == DATE ? EPOCH.plusDays(ticks) : EPOCH.plus(ticks, ChronoUnit.MICROS);
  }

  String label(long ticks) {
    return switch (this) {
      case INTEGER -> Long.toString(ticks);
      case DATE -> LocalDate.ofEpochDay(ticks).toString();
      case INSTANT -> dateTime(ticks) + "Z";
      case LOCAL -> dateTime(ticks).toString();
    };
  }
}
