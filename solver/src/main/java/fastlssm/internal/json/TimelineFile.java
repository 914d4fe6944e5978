package fastlssm.internal.json;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.Map;

/** A {@link Timeline} in JSON. */
public final class TimelineFile {
  private TimelineFile() {}

  /** Returns the fields. */
  public static Map<String, Object> fields(Timeline timeline) {
    if (timeline instanceof Timeline.Clock clock) {
      return object(
          "kind", "clock", "start", clock.start().toString(), "step", clock.increment().toString());
    }
    if (timeline instanceof Timeline.Months months) {
      return object(
          "kind", "months",
          "start", months.start().toString(),
          "day", months.day(),
          "step", months.months());
    }
    Timeline.Numbers numbers = (Timeline.Numbers) timeline;
    return object(
        "kind", "numbers",
        "start", numbers.start().toPlainString(),
        "step", numbers.increment().toPlainString());
  }

  /** Reads the fields back. */
  public static Timeline timeline(Node node) {
    String start = node.get("start").text();
    Node step = node.get("step");
    return switch (node.get("kind").text()) {
      case "clock" -> new Timeline.Clock(LocalDateTime.parse(start), Duration.parse(step.text()));
      case "months" ->
          new Timeline.Months(
              YearMonth.parse(start),
              node.get("day").integer(1, 31),
              step.integer(1, Integer.MAX_VALUE));
      case "numbers" -> new Timeline.Numbers(new BigDecimal(start), new BigDecimal(step.text()));
      default -> throw node.get("kind").mustBe("clock, months or numbers");
    };
  }
}
