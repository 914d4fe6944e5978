package fastlssm.cli.report;

import fastlssm.Timeline;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;

/** A timeline as {@code time.js} reads it. Exact numbers travel as the text of whole numbers. */
final class TimeAxis {
  private TimeAxis() {}

  // Each count of nanoseconds is passed with its seconds.
  @SuppressWarnings({"JavaLocalDateTimeGetNano", "JavaDurationGetSecondsGetNano"})
  static Map<String, Object> of(Timeline timeline, int steps) {
    Map<String, Object> axis = new LinkedHashMap<>();
    axis.put("steps", steps);
    if (timeline instanceof Timeline.Months months) {
      axis.put("kind", "months");
      axis.put("start", months.start().getYear() * 12L + months.start().getMonthValue() - 1);
      axis.put("increment", months.months());
      axis.put("day", months.day());
    } else if (timeline instanceof Timeline.Clock clock) {
      axis.put("kind", "clock");
      axis.put(
          "start", nanos(clock.start().toEpochSecond(ZoneOffset.UTC), clock.start().getNano()));
      axis.put("increment", nanos(clock.increment().toSeconds(), clock.increment().getNano()));
    } else {
      Timeline.Numbers numbers = (Timeline.Numbers) timeline;
      int decimals = Math.max(0, Math.max(numbers.start().scale(), numbers.increment().scale()));
      axis.put("kind", "numbers");
      axis.put("start", numbers.start().movePointRight(decimals).toPlainString());
      axis.put("increment", numbers.increment().movePointRight(decimals).toPlainString());
      axis.put("decimals", decimals);
    }
    return axis;
  }

  private static String nanos(long seconds, int nanos) {
    return BigDecimal.valueOf(seconds).movePointRight(9).add(new BigDecimal(nanos)).toPlainString();
  }
}
