package fastlssm.data.internal.bridge;

import fastlssm.Panel;
import fastlssm.Timeline;
import fastlssm.data.Note;
import fastlssm.data.Table;
import fastlssm.data.TableReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The regular grid that some rows' times lie on, as the table reader finds it.
 *
 * @param timeline the grid's times
 * @param clock its local clock, if any
 * @param length its number of steps
 * @param steps the step of each row
 * @param warnings what the reader had to change
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowGrid(
    Timeline timeline, Optional<ZoneRules> clock, int length, int[] steps, List<String> warnings) {
  /** A longer step may be a number of months. */
  private static final Duration LONGEST = Duration.ofDays(27);

  /** Returns the grid of rows that are consecutive steps of a timeline. */
  public static RowGrid of(Timeline timeline, int rows) {
    return new RowGrid(
        timeline, Optional.empty(), rows, IntStream.range(0, rows).toArray(), List.of());
  }

  /** Returns the grid of times that are plain numbers. */
  public static RowGrid ofNumbers(double[] times) throws IOException {
    return read(
        "step",
        times.length,
        row -> BigDecimal.valueOf(times[row]).stripTrailingZeros().toPlainString());
  }

  /**
   * Returns the grid of dates and times.
   *
   * @param micros each row's time on its own clock, since 1970
   * @param offsets each row's seconds ahead of UTC, or none
   */
  public static RowGrid ofTimes(long[] micros, int[] offsets) throws IOException {
    IntFunction<LocalDateTime> time =
        row -> LocalDate.EPOCH.atStartOfDay().plus(micros[row], ChronoUnit.MICROS);
    Duration step =
        micros.length < 2 ? Duration.ZERO : Duration.between(time.apply(0), time.apply(1));
    if (offsets.length == 0
        && step.compareTo(Duration.ZERO) > 0
        && step.compareTo(LONGEST) <= 0
        && IntStream.range(2, micros.length)
            .allMatch(row -> micros[row] - micros[row - 1] == micros[1] - micros[0])) {
      return of(new Timeline.Clock(time.apply(0), step), micros.length);
    }
    return read(
        "time",
        micros.length,
        row ->
            time.apply(row)
                + (offsets.length == 0 ? "" : ZoneOffset.ofTotalSeconds(offsets[row]).toString()));
  }

  /** Reads a table whose one series is the row's number, which then shows where each row went. */
  private static RowGrid read(String heading, int rows, IntFunction<String> time)
      throws IOException {
    StringBuilder text = new StringBuilder(heading + ",row\n");
    for (int row = 0; row < rows; row++) {
      text.append(time.apply(row)).append(',').append(row).append('\n');
    }
    Table table =
        TableReader.withDefaults()
            .withTime(heading)
            .withColumns("row")
            .withKeep("all")
            .withRepeats(TableReader.Repeats.FIRST)
            .read(
                "the index",
                new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8)));
    Panel panel = table.panel();
    int[] steps = new int[rows];
    Arrays.fill(steps, -1);
    for (int n = 0; n < panel.steps(); n++) {
      if (!Double.isNaN(panel.value(n, 0))) {
        steps[(int) panel.value(n, 0)] = n;
      }
    }
    for (int row = 0; row < rows; row++) {
      if (steps[row] < 0) {
        throw new IllegalArgumentException(
            "row "
                + row
                + ", at "
                + time.apply(row)
                + ", falls on the same time step as another; combine such rows first, with resample"
                + " or groupby");
      }
    }
    return new RowGrid(
        panel.timeline(),
        panel.localClock(),
        panel.steps(),
        steps,
        table.notes().stream().filter(Note::warning).map(Note::text).toList());
  }
}
