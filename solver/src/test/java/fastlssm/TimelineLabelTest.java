package fastlssm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.Test;

/** The labels that are set digit by digit, and those beyond them, against java.time. */
class TimelineLabelTest {
  @Test
  void matchTheFormatterFromBeforeYearZeroToPastYear9999() {
    LocalDateTime start = LocalDateTime.of(-3, 1, 1, 0, 0);
    Timeline.Clock seconds = new Timeline.Clock(start, Duration.ofSeconds(31_000_007));
    Timeline.Clock days = new Timeline.Clock(start, Duration.ofDays(359));
    DateTimeFormatter format = DateTimeFormatter.ISO_LOCAL_DATE_TIME;
    for (int step = 0; step < 10_300; step++) {
      assertEquals(format.format(seconds.at(step)).replace('T', ' '), seconds.label(step));
      assertEquals(days.at(step).toLocalDate().toString(), days.label(step));
    }
  }
}
