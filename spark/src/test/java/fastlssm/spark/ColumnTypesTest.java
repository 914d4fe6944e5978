package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Columns of each type and name go in and come back, and the wrong ones are refused. */
class ColumnTypesTest {
  /** The session's clocks go forward two days after this. */
  private static final LocalDateTime START = LocalDateTime.of(2024, 3, 29, 1, 0);

  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void timestampsCrossAChangeOfTheClocks() {
    Timeline.Clock clock = new Timeline.Clock(START, HOUR);
    check("timestamp", SparkPanels.every(HOUR), clock, n -> clock.at(n).toInstant(ZoneOffset.UTC));
    check("timestamp_ntz", SparkPanels.every(HOUR), clock, clock::at);
  }

  @Test
  void datesAreDaysOrMonthsApart() {
    Timeline.Clock weeks =
        new Timeline.Clock(LocalDate.of(1968, 1, 1).atStartOfDay(), Duration.ofDays(7));
    check("date", SparkPanels.every(Period.ofWeeks(1)), weeks, n -> weeks.at(n).toLocalDate());
    check("date", SparkPanels.every(Duration.ofDays(7)), weeks, n -> weeks.at(n).toLocalDate());
    Timeline.Months ends = new Timeline.Months(YearMonth.of(2001, 2), 31, 1);
    check("date", SparkPanels.every(Period.ofMonths(1)), ends, n -> ends.at(n).toLocalDate());
  }

  @Test
  void integersMayBeNegative() {
    Timeline fives = new Timeline.Numbers(BigDecimal.valueOf(-33), BigDecimal.valueOf(5));
    check("int", SparkPanels.every(5), fives, n -> 5 * n - 33);
  }

  @Test
  void namesAndTypesComeBack() {
    Panel panel = LongTables.panel(1, 30, "10", "2");
    Dataset<Row> frame =
        LongTables.frame(Sessions.local(), LongTables.rows(Map.of("7", panel)))
            .selectExpr(
                "cast(series AS int) AS `se``ries`",
                "0 AS other",
                "cast(panel AS short) AS `site.id`",
                "time AS value",
                "value AS key");
    SparkPanels panels = SparkPanels.every(1).withColumns("site.id", "value", "se`ries", "key");
    try (PanelResults results = panels.fitEach(frame, Agreement::own)) {
      assertEquals(
          "struct<site.id:smallint,value:bigint,se`ries:int,key:double,filled:double,sd:double>",
          results.values().schema().simpleString());
      Estimates alone = Agreement.own().fit(panel).estimates();
      LongTables.assertValues(
          alone, results.values().collectAsList(), n -> n + 1L, LongTables.TOLERANCE);
      assertEquals((short) 7, results.statuses().first().<Short>getAs("site.id"));
    }
  }

  @Test
  void mistakesThatConcernAllPanelsAreThrown() {
    SparkPanels ones = SparkPanels.every(1);
    refused(
        "no column 'at'",
        () -> fit(ones.withColumns("panel", "at", "series", "value"), "1, 1, 1, 1"));
    refused("'panel' must hold integers", () -> fit(ones, "1.5, 1, 1, 1"));
    refused("default collation", () -> fit(ones, "1, 1, 'a' COLLATE UTF8_LCASE, 1"));
    refused("'time' must hold integers, dates", () -> fit(ones, "1, '1', 1, 1"));
    refused("'value' must hold numbers", () -> fit(ones, "1, 1, 1, '1'"));
    refused("must be a Duration", () -> fit(ones, "1, timestamp_seconds(0), 1, 1"));
    refused("must be a number", () -> fit(SparkPanels.every(HOUR), "1, 1, 1, 1"));
    refused("whole days, not 1h", () -> fit(SparkPanels.every(HOUR), "1, DATE'2020-01-01', 1, 1"));
    refused("named twice", () -> ones.withColumns("a", "A", "b", "c"));
    refused("rename 'SD'", () -> ones.withColumns("a", "b", "c", "SD"));
    refused("rename 'status'", () -> ones.withColumns("status", "b", "c", "d"));
    refused("positive", () -> SparkPanels.every(0));
    refused("microseconds", () -> SparkPanels.every(Duration.ofNanos(1500)));
    refused("either days or months", () -> SparkPanels.every(Period.of(0, 1, 1)));
    refused("at least 1", () -> ones.withThreads(0));
  }

  private static void fit(SparkPanels panels, String cells) {
    Dataset<Row> frame =
        Sessions.local().sql("SELECT " + cells).toDF("panel", "time", "series", "value");
    panels.fitEach(frame, Agreement::own).close();
  }

  private static void refused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  /** The default model takes its cycles from the timeline, so a wrong one changes the values. */
  private static void check(
      String type, SparkPanels panels, Timeline timeline, IntFunction<Object> time) {
    Panel panel = LongTables.panel(2, 200, "a", "b").withTimeline(timeline);
    String schema = LongTables.SCHEMA.replace("long", type);
    Dataset<Row> frame =
        LongTables.frame(Sessions.local(), schema, LongTables.rows("p", panel, time), 2);
    try (PanelResults results = panels.fitEach(frame, Agreement::own)) {
      Estimates alone = Agreement.own().fit(panel).estimates();
      LongTables.assertValues(alone, results.values().collectAsList(), time, LongTables.TOLERANCE);
    }
  }
}
