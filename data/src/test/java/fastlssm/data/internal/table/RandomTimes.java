package fastlssm.data.internal.table;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;

/** A regular grid of times, and one of the ways in which publishers write it. */
record RandomTimes(
    List<String> headings,
    LocalDateTime start,
    TemporalAmount step,
    Function<LocalDateTime, String> writer) {
  private static final Duration HOUR = Duration.ofHours(1);

  /** Draws a grid. One that must head columns is of years, months or days. */
  static RandomTimes draw(Random random, boolean across) {
    LocalDateTime year = LocalDateTime.of(1995 + random.nextInt(30), 1, 1, 0, 0);
    LocalDateTime day = year.plusDays(random.nextInt(365));
    // A day and more of hours from here cross a midnight, which is what shows the order of a date.
    LocalDateTime noon = day.plusHours(12);
    LocalDateTime eve = year.minusHours(5);
    Duration half = Duration.ofMinutes(30);
    return switch (random.nextInt(across ? 3 : 14)) {
      case 0 -> of("year", year.minusYears(40), Period.ofYears(1), format("yyyy"));
      case 1 -> of("month", year, Period.ofMonths(1), format("yyyy-MM"));
      case 2 -> of("date", day, Period.ofDays(1), format("yyyy-MM-dd"));
      case 3 -> of("sasdate", year, Period.ofMonths(1), format("M/d/yyyy"));
      case 4 -> of("Data|Hora UTC", day, Duration.ofHours(6), format("yyyy/MM/dd|HHmm 'UTC'"));
      case 5 ->
          of(
              "Time (CET/CEST)",
              noon,
              half,
              t ->
                  format("dd.MM.yyyy HH:mm").apply(t)
                      + format(" - dd.MM.yyyy HH:mm").apply(t.plus(half)));
      case 6 -> of("Year|DoY|Hour", noon, half, t -> dayOfYear(t, t));
      case 7 -> of("Year|DoY|Hour", eve, half, t -> dayOfYear(t, t.equals(year) ? eve : t));
      case 8 ->
          of(
              "Date Time",
              noon.withYear(2024).withDayOfMonth(20),
              HOUR,
              format("yy/MM/dd HH:mm:ss"));
      case 9 ->
          of(
              "Date Time",
              noon.withDayOfMonth(1 + random.nextInt(25)),
              HOUR,
              format("MM/dd/yy hh:mm:ss a"));
      case 10 -> of("time", noon, HOUR, RandomTimes::dayNumber);
      case 11 -> of("YY|MM|DD|hh|mm", noon, half, format("yyyy|MM|dd|HH|mm"));
      case 12 ->
          of(
              "TIMESTAMP_START|TIMESTAMP_END",
              noon,
              half,
              t -> format("yyyyMMddHHmm|").apply(t) + format("yyyyMMddHHmm").apply(t.plus(half)));
      default -> of("_time", noon, Duration.ofSeconds(10), format("yyyy-MM-dd'T'HH:mm:ss'Z'"));
    };
  }

  private static RandomTimes of(
      String headings,
      LocalDateTime start,
      TemporalAmount step,
      Function<LocalDateTime, String> writer) {
    return new RandomTimes(List.of(headings.split("\\|", -1)), start, step, writer);
  }

  private static Function<LocalDateTime, String> format(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US)::format;
  }

  /** Counts the day from the start of another time's year, so that it may be one past the last. */
  private static String dayOfYear(LocalDateTime time, LocalDateTime base) {
    int day = time.getDayOfYear() + (time.getYear() > base.getYear() ? base.getDayOfYear() : 0);
    return base.getYear() + "|" + day + "|" + time.getHour() + (time.getMinute() > 0 ? ".5" : "");
  }

  private static String dayNumber(LocalDateTime time) {
    double days = 25_569 + time.toLocalDate().toEpochDay() + time.getHour() / 24.0;
    return String.format(Locale.ROOT, "%.8f", days);
  }

  LocalDateTime time(int n) {
    LocalDateTime time = start;
    for (int i = 0; i < n; i++) {
      time = time.plus(step);
    }
    return time;
  }

  List<String> cells(int n) {
    return List.of(writer.apply(time(n)).split("\\|", -1));
  }

  /** Returns a step's label in a panel that was read right. */
  String label(int n) {
    String pattern = step instanceof Duration ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd";
    return format(step.equals(Period.ofYears(1)) ? "yyyy" : pattern).apply(time(n));
  }
}
