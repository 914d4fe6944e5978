package fastlssm.spark.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.LocalDate;
import java.time.Period;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The edges of a panel's grid and size, without Spark. */
class PanelRowsTest {
  private static final long HEAP = 1L << 30;

  @Test
  void aTimeOffTheGridIsNamed() {
    assertEquals(
        "the time 14 is off the grid, which has steps of 5 from the panel's first time, 3",
        status(TimeKind.INTEGER, Step.of(5), HEAP, 3, 8, 14, 18).message());
    assertEquals(
        "the time 1970-01-01T01:00:00.000001Z is off the grid, which has steps of 1h from the"
            + " panel's first time, 1970-01-01T00:00Z",
        status(TimeKind.INSTANT, Step.of(Duration.ofHours(1)), HEAP, 0, 3_600_000_001L).message());
  }

  @ParameterizedTest
  @CsvSource({
    "1, 2023-01-15 2023-02-15 2023-05-15, ok",
    "1, 2023-02-28 2023-03-28, ok",
    "1, 2023-02-28 2023-03-30 2024-02-29, ok",
    "3, 2023-06-30 2023-09-30 2023-12-31, ok",
    "1, 2023-01-15 2023-02-16, invalid",
    "1, 2023-01-31 2023-03-30, invalid",
    "3, 2023-01-01 2023-03-01, invalid"
  })
  void monthlyDatesShareADay(int months, String dates, String expected) {
    long[] days =
        Stream.of(dates.split(" ")).mapToLong(d -> LocalDate.parse(d).toEpochDay()).toArray();
    assertEquals(
        expected, status(TimeKind.DATE, Step.of(Period.ofMonths(months)), HEAP, days).status());
  }

  @Test
  void theWidestSpanDoesNotOverflow() {
    long[] ends = {Long.MIN_VALUE, Long.MAX_VALUE};
    assertTrue(
        status(TimeKind.INTEGER, Step.of(1), HEAP, ends).message().contains("far too large"));
    assertEquals(
        "ok", status(TimeKind.INTEGER, Step.of(Long.divideUnsigned(-1, 3)), HEAP, ends).status());
    long[] days = {Integer.MIN_VALUE, Integer.MAX_VALUE};
    assertEquals(
        "invalid", status(TimeKind.DATE, Step.of(Period.ofMonths(1)), HEAP, days).status());
  }

  @Test
  void aSmallPanelMayBeSparse() {
    assertEquals("ok", status(TimeKind.INTEGER, Step.of(1), HEAP, 1, 10_000).status());
    assertEquals("invalid", status(TimeKind.INTEGER, Step.of(1), HEAP, 1, 10_001).status());
  }

  @Test
  void aPanelMustFitInTheHeap() {
    assertEquals(
        "the panel has 11 rows, but a task holds 10 cells; raise the executors' memory, or split"
            + " it",
        status(TimeKind.INTEGER, Step.of(1), 1280, LongStream.range(0, 11).toArray()).message());
    assertEquals("failed", status(TimeKind.INTEGER, Step.of(1), 1280, 0, 10).status());
  }

  private static Status status(TimeKind kind, Step step, long heap, long... times) {
    PanelRows rows = new PanelRows("p", kind, step, heap);
    for (long time : times) {
      rows.add(time, "a", 1);
    }
    return rows.finish().status();
  }
}
