package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables whose times have offsets from UTC, across a change of the clocks. */
class LocalClockCommandTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final LocalDateTime START = LocalDateTime.of(2023, 3, 1, 0, 0);

  @TempDir Path folder;

  private Path table(
      int rows, IntFunction<ZonedDateTime> times, ToDoubleFunction<OffsetDateTime> signal)
      throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("time,a\n");
    for (int row = 0; row < rows; row++) {
      OffsetDateTime time = times.apply(row).toOffsetDateTime();
      csv.append(time).append(',');
      csv.append(signal.applyAsDouble(time) + random.nextGaussian()).append('\n');
    }
    return Files.writeString(folder.resolve("in.csv"), csv);
  }

  private static double load(int hour) {
    return hour >= 8 && hour < 17 ? 50 : 10;
  }

  @Test
  void cyclesFollowWhicheverClockFitsUnlessOneIsNamed() throws IOException {
    Path fit = folder.resolve("fit");
    Path next = folder.resolve("next");
    IntFunction<ZonedDateTime> hours = START.atZone(BERLIN)::plusHours;
    Path people = table(24 * 35 - 1, hours, time -> load(time.getHour()));
    assertTrue(Run.of("fit", people, "--out", fit).succeeded().err().contains("clock local"));
    Run.of("forecast", fit.resolve("model.json"), "--steps", 24, "--out", next).succeeded();
    double[][] forecast = Tables.cells(next.resolve("forecast.csv"));
    for (int hour = 0; hour < 24; hour++) {
      assertEquals(load(hour), forecast[hour][0], 2);
    }
    assertTrue(Run.of("fit", people, "--clock", "utc", "--out", fit).err().contains("clock utc"));
    Path sun = table(24 * 35, hours, t -> load(t.withOffsetSameInstant(ZoneOffset.UTC).getHour()));
    assertTrue(Run.of("fit", sun, "--out", fit).err().contains("clock utc"));
    assertTrue(Run.of("fit", sun, "--clock", "local", "--out", fit).err().contains("clock local"));
  }

  @Test
  void dailyRowsKeepTheirDatesOnBothSidesOfAChangeOfTheClocks() throws IOException {
    for (int month : new int[] {2, 9}) {
      LocalDateTime first = LocalDateTime.of(2023, month, 1, 0, 0);
      Path file = table(120, n -> first.plusDays(n).atZone(BERLIN), time -> 0);
      assertEquals(
          first
              .toLocalDate()
              .datesUntil(first.toLocalDate().plusDays(120))
              .map(Object::toString)
              .toList(),
          Run.of("read", file)
              .succeeded()
              .out()
              .lines()
              .skip(1)
              .map(row -> row.split(",", -1)[0])
              .toList());
    }
  }

  @Test
  void rowsOnTheLocalCalendarKeepTheirTimes() throws IOException {
    for (String zone : List.of("Europe/Berlin", "America/Denver", "Asia/Tokyo")) {
      for (int hours : new int[] {6, 24, 168}) {
        Path file = table(200, n -> START.plusHours(hours * n).atZone(ZoneId.of(zone)), time -> 0);
        Run read = Run.of("read", file).succeeded();
        assertFalse(read.err().contains("warning"), read.err());
        assertEquals(201, read.out().lines().count());
        assertTrue(hours < 24 || read.out().startsWith("time,a\n2023-03-01,"), zone + hours);
      }
    }
    Path months = table(30, n -> START.plusMonths(n).atZone(BERLIN), time -> 0);
    assertTrue(Run.of("read", months).out().startsWith("time,a\n2023-03"));
    Path hours = table(48, START.atZone(BERLIN)::plusHours, time -> 0);
    assertEquals(3, Run.of("read", hours, "--step", "1d").out().lines().count());
  }

  @Test
  void rowsOnUtcStayThereAndSeveralZonesGiveNoClock() throws IOException {
    Path daily =
        table(
            60, n -> START.atZone(ZoneOffset.UTC).plusDays(n).withZoneSameInstant(BERLIN), t -> 0);
    assertTrue(Run.of("read", daily).out().startsWith("time,a\n2023-03-01,"));
    Path mixed =
        table(
            60,
            n -> START.atZone(BERLIN).plusHours(n).withZoneSameInstant(ZoneOffset.ofHours(n % 2)),
            time -> 0);
    assertTrue(Run.of("read", mixed).succeeded().err().contains("not those of one local clock"));
  }
}
