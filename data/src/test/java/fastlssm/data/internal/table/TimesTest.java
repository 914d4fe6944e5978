package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.data.Table;
import fastlssm.data.TableReader;
import fastlssm.data.TableReader.DateOrder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each table has some columns of time, and one series whose readings tell its rows apart. */
class TimesTest {
  private static final TableReader READER = TableReader.withDefaults();

  private static double reading(int row) {
    return row * row + 0.5;
  }

  /** Reads a table whose times are parted by bars, and whose cells by the header's separator. */
  private static Table read(TableReader reader, String header, String times) throws IOException {
    String separator = header.contains(";") ? ";" : ",";
    StringBuilder text = new StringBuilder(header + separator + "level\n");
    String[] rows = times.split("\\|", -1);
    for (int row = 0; row < rows.length; row++) {
      text.append(rows[row]).append(separator).append(reading(row)).append('\n');
    }
    return reader.read("table", new ByteArrayInputStream(text.toString().getBytes(UTF_8)));
  }

  private static void gives(String first, String last, String header, String times)
      throws IOException {
    gives(first, last, READER, header, times);
  }

  /** Checks that each row is one step, and that none was moved. */
  private static void gives(
      String first, String last, TableReader reader, String header, String times)
      throws IOException {
    Table table = read(reader, header, times);
    Panel panel = table.panel();
    assertEquals(List.of("level"), panel.names());
    assertEquals(times.split("\\|", -1).length, panel.steps());
    assertEquals(first, panel.timeline().label(0));
    assertEquals(last, panel.timeline().label(panel.steps() - 1));
    for (int n = 0; n < panel.steps(); n++) {
      assertEquals(reading(n), panel.value(n, 0));
    }
    assertTrue(table.notes().stream().noneMatch(note -> note.warning()), table.notes()::toString);
  }

  private static void refuses(String advice, String header, String times) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(READER, header, times))
            .getMessage();
    assertTrue(message.contains(advice), message);
  }

  private static String dates(String pattern, String first, int count, int months, int days) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
    return String.join(
        "|",
        IntStream.range(0, count)
            .mapToObj(
                n -> LocalDate.parse(first).plusMonths((long) n * months).plusDays((long) n * days))
            .map(format::format)
            .toList());
  }

  @Test
  void hoursHaveManySpellings() throws IOException {
    String a = "2031-03-14 00:00:00";
    String b = "2031-03-14 01:00:00";
    gives(a, b, "Data;Hora UTC", "2031/03/14;0000 UTC|2031/03/14;0100 UTC");
    gives(a, b, "Data;Hora Medicao", "2031-03-14;0000|2031-03-14;0100");
    gives(a, b, "when", "2031-03-14 0000|2031-03-14 0100");
    gives(a, b, "when", "2031\u5e743\u670813\u65e524\u6642|2031\u5e743\u670814\u65e51\u6642");
    gives(a, b, "\u5e74,\u6708,\u65e5,\u6642", "2031,3,13,24|2031,3,14,1");
    gives(a, b, "Date,Hour Ending", "03/13/2031,24|03/14/2031,1");
    gives("1998-03-14 00:00:00", "1998-03-14 01:00:00", "YY,MM,DD,hh", "98,03,14,00|98,03,14,01");
  }

  @Test
  void hoursMayHaveDecimalsOrMinutesAfterTheirMark() throws IOException {
    String a = "2031-01-09 18:00:00";
    String header = "Year;DoY;Hour";
    gives(a, "2031-01-09 19:00:00", header, "2031;9;18|2031;9;18,5|2031;9;19");
    gives(a, "2031-01-09 19:00:00", header, "2031;9;18.00|2031;9;18.50|2031;9;19.00");
    gives(a, "2031-01-09 19:00:00", header, "2031;9;18.00|2031;9;18.30|2031;9;19.00");
    gives(a, "2031-01-09 18:40:00", header, "2031;9;18|2031;9;18.33|2031;9;18.67");
    gives(a, "2031-01-09 20:00:00", "Year;DoY", "2031;9.75|2031;9.7917|2031;9.8333");
  }

  @Test
  void aDurationBesideDailyDatesIsASeries() throws IOException {
    Table table = read(READER, "date,time", "2031-01-01,1.5|2031-01-02,2.25|2031-01-03,1.75");
    assertEquals(List.of("time", "level"), table.panel().names());
  }

  @Test
  void onlyMidnightMayLieOnTheDayAfterTheLast() throws IOException {
    String header = "Year,DoY,Hour";
    gives("2032-12-31 23:30:00", "2033-01-01 00:00:00", header, "2032,366,23.5|2032,367,0");
    refuses("line 3", header, "2031,365,23.5|2031,366,0.5");
    refuses("line 3", "Year,DoY", "2031,365|2031,366");
  }

  @Test
  void anIntervalIsItsStart() throws IOException {
    String a = "2031-01-14 00:00:00";
    String b = "2031-01-14 01:00:00";
    gives(a, b, "MTU", "14.01.2031 00:00 - 14.01.2031 01:00|14.01.2031 01:00 - 14.01.2031 02:00");
    gives(
        a,
        b,
        "MTU",
        "14.01.2031 00:00 - 14.01.2031 01:00 (CET/CEST)|14.01.2031 01:00 - 14.01.2031 02:00"
            + " (CET/CEST)");
    gives(a, b, "MTU", "2031-01-14T00:00Z/2031-01-14T01:00Z|2031-01-14T01:00Z/2031-01-14T02:00Z");
    gives(a, b, "MTU", "2031-01-14 00:00 - 01:00|2031-01-14 01:00 - 02:00");
    String c = "2031-01-14 02:00:00";
    gives(
        a, c, "Date,Slot", "2031-01-14,00:00-01:00|2031-01-14,01:00-02:00|2031-01-14,02:00-03:00");
    gives(a, c, "Date,Hours", "2031-01-14,00 - 01|2031-01-14,01 - 02|2031-01-14,02 - 03");
    gives(
        b,
        "2031-01-14 03:00:00",
        "when",
        "2031-01-14 00:00-01:00|2031-01-14 01:00-01:00|2031-01-14 02:00-01:00");
  }

  @Test
  void namesOfZonesTellTheRepeatedHourApart() throws IOException {
    gives(
        "2030-10-26 23:00:00",
        "2030-10-27 02:00:00",
        "MTU",
        "27/10/2030 01:00:00 - 27/10/2030 02:00:00 (CEST)|"
            + "27/10/2030 02:00:00 (CEST) - 27/10/2030 02:00:00 (CET)|"
            + "27/10/2030 02:00:00 (CET) - 27/10/2030 03:00:00|"
            + "27/10/2030 03:00:00 - 27/10/2030 04:00:00");
    String autumn = "2030-11-03 00:00,EDT|2030-11-03 01:00,EDT|2030-11-03 01:00,EST";
    for (TableReader reader : List.of(READER, READER.withTime("datetime", "tz_cd"))) {
      gives("2030-11-03 04:00:00", "2030-11-03 06:00:00", reader, "datetime,tz_cd", autumn);
    }
    assertEquals(2, read(READER.withTime("datetime"), "datetime,tz_cd", autumn).panel().steps());
  }

  @Test
  void oneZoneLeavesTheTimesAsWritten() throws IOException {
    gives(
        "2030-01-03 00:00:00",
        "2030-01-03 01:00:00",
        "datetime,tz_cd",
        "2030-01-03 00:00,CST|2030-01-03 01:00,CST");
  }

  @Test
  void theOnlyRegularGridSettlesTheOrder() throws IOException {
    for (String pattern : List.of("M/d/yyyy", "d/M/yyyy", "MM/dd/yy", "dd/MM/yy", "yy/MM/dd")) {
      gives("2001-01-01", "2003-02-01", "date", dates(pattern, "2001-01-01", 26, 1, 0));
      gives("2011-01-20", "2014-05-03", "date", dates(pattern, "2011-01-20", 1200, 0, 1));
    }
    gives("1998-01-20", "1998-01-29", "date", dates("yy-MM-dd", "1998-01-20", 10, 0, 1));
  }

  @Test
  void twoRegularGridsAreRefusedWithAdviceThatWorks() throws IOException {
    String months = dates("M/d/yyyy", "2001-01-01", 12, 1, 0);
    refuses("withDateOrder dmy or mdy", "date", months);
    gives("2001-01-01", "2001-12-01", READER.withDateOrder(DateOrder.MDY), "date", months);
    String days = dates("yy/MM/dd", "2024-07-10", 12, 0, 1);
    refuses("withDateOrder ymd", "date", days);
    gives("2024-07-10", "2024-07-21", READER.withDateOrder(DateOrder.YMD), "date", days);
  }

  @Test
  void dotsMeanTheDayFirstUnlessTheUserSaysOtherwise() throws IOException {
    String times = dates("MM.dd.yyyy", "2001-01-01", 6, 1, 0);
    gives("2001-01-01", "2001-01-06", "date", times);
    gives("2001-01-01", "2001-06-01", READER.withDateOrder(DateOrder.MDY), "date", times);
  }

  @Test
  void aMistypedDateDoesNotTurnDaysIntoYears() {
    refuses("line 31", "date", dates("dd/MM/yy", "2024-02-01", 29, 0, 1) + "|30/02/24");
  }

  @Test
  void aColumnThatIsNoTimeIsRefusedWithAdviceThatWorks() throws IOException {
    refuses("withTime", "step", "a1|b2|c3");
    gives("1", "3", READER.withTime("none"), "step", "a1|b2|c3");
  }

  @Test
  void roundedDayNumbersAreDatesAndOtherNumbersAreNot() throws IOException {
    gives("2031-07-20 06:00:00", "2031-07-20 08:00:00", "time", "48049.25|48049.2917|48049.3333");
    gives("48049", "48049.125", "time", "48049|48049.0625|48049.125");
    gives("48049.0001", "48049.0003", "time", "48049.0001|48049.0002|48049.0003");
  }
}
