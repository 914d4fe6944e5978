package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.data.Note;
import fastlssm.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Roles of columns, keys and labels, gaps and marks. */
class RolesTest {
  private static Table read(String text, Consumer<ReadOptions> change) throws IOException {
    ReadOptions options = new ReadOptions();
    options.commandLine = true;
    change.accept(options);
    return PanelReader.read("table", new ByteArrayInputStream(text.getBytes(UTF_8)), options);
  }

  private static Table read(String text) throws IOException {
    return read(text, options -> {});
  }

  private static String notes(Table table) {
    return table.notes().stream().map(Note::text).collect(Collectors.joining("\n"));
  }

  private static String values(Table table, int series) {
    return IntStream.range(0, table.panel().steps())
        .mapToObj(n -> table.panel().value(n, series))
        .toList()
        .toString();
  }

  /** Returns twenty days of a temperature and of further columns. */
  private static String days(String names, IntFunction<Object> cells) {
    return IntStream.range(0, 20)
        .mapToObj(
            n ->
                LocalDate.of(2024, 1, 20).plusDays(n)
                    + ","
                    + (n * 7 % 11 + 0.5)
                    + ","
                    + cells.apply(n))
        .collect(Collectors.joining("\n", "date,Temp (C)," + names + "\n", "\n"));
  }

  private static void leftOut(String name, IntFunction<Object> cells) throws IOException {
    Table table = read(days(name, cells));
    assertEquals(List.of("Temp (C)"), table.panel().names(), name);
    assertTrue(notes(table).contains("'" + name + "'; --columns"), notes(table));
    Table back = read(days(name, cells), options -> options.columns = List.of("Temp (C)," + name));
    assertEquals(List.of("Temp (C)", name), back.panel().names());
    assertEquals(
        back.panel().names(),
        read(days(name, cells), options -> options.needed = List.of(name)).panel().names());
  }

  private static String kept(String name, IntFunction<Object> cells) throws IOException {
    Table table = read(days(name, cells));
    assertEquals(List.of("Temp (C)", name), table.panel().names());
    return notes(table);
  }

  @Test
  void leavesOutWhatBothNameAndValuesShowToBeNoReading() throws IOException {
    leftOut("RECORD", n -> n < 12 ? 500 + n : n - 12);
    leftOut("Bureau of Meteorology station number", n -> "066062");
    leftOut("stationId", n -> 17);
    leftOut("SOUID", n -> n < 9 ? 100 : 205);
    leftOut("Longitude (x)", n -> -75.72);
    leftOut("ELEVATION", n -> 3.4);
    leftOut("DOY", n -> 20 + n);
    leftOut("weekday", n -> (n + 5) % 7);
    leftOut("epoch", n -> 1_705_708_800L + 86_400L * n);
    leftOut("TA_F_QC", n -> n / 20.0);
    leftOut("Temp Flag", n -> "");
    leftOut("Temp quality", n -> n % 3);
    leftOut("Q_TEMP", n -> n % 2 * 9);
    leftOut("QTEMP", n -> 1);
    leftOut("QN_9", n -> 3);
    leftOut("TEMP_ATTRIBUTES", n -> 24);
    leftOut("Method Code", n -> n < 9 ? 145 : 545);
    String counted =
        IntStream.range(1, 20)
            .mapToObj(n -> n + ",2024-01-" + (10 + n) + "," + n)
            .collect(Collectors.joining("\n", "instant,date,meter\n", ""));
    assertEquals(List.of("meter"), read(counted).panel().names());
    leftOut("Quality", n -> n < 15 ? 10 : 140);
  }

  @Test
  void keepsReadingsThatOnlyLookLikeSomethingElse() throws IOException {
    kept("mm", n -> 0);
    kept("rain", n -> n == 7 ? 3 : 0);
    kept("Number of cases", n -> n % 3);
    kept("sunspot number", n -> 0);
    kept("NO", n -> n * 5 % 7);
    kept("DD", n -> n * 10);
    kept("Air Quality", n -> 1 + n % 4);
    kept("QC", n -> 8000 + 13 * n);
    kept("ID", n -> 8000 + 13 * n);
    kept("IND", n -> 0);
    kept("Q", n -> 2);
    kept("Temp_F", n -> 40 + n % 3);
    kept("Lake elevation", n -> 312.5);
    kept("rain to date", n -> 2000 + 3 * n);
    for (String notes :
        List.of(
            kept("meter", n -> 100 + n),
            kept("level", n -> 4.2),
            kept("lat", n -> 50 + 0.1 * n),
            kept("holiday_flag", n -> n % 7 / 6))) {
      assertTrue(notes.contains("kept as series"), notes);
    }
    assertEquals(List.of("elevation"), read("t,elevation\n1,5\n2,5\n").panel().names());
  }

  @Test
  void numbersMayNameTheSeries() throws IOException {
    String grid =
        "t,lat,lon,v\n"
            + "1,0.5,7,1\n"
            + "1,0.5,8,2\n"
            + "1,1.5,7,3\n"
            + "1,1.5,8,4\n"
            + "2,0.5,7,5\n"
            + "2,0.5,8,6\n"
            + "2,1.5,7,7\n"
            + "2,1.5,8,8\n";
    assertEquals(List.of("0.5:7", "0.5:8", "1.5:7", "1.5:8"), read(grid).panel().names());
    assertEquals("[3.0, 7.0]", values(read(grid, o -> o.columns = List.of("1.5:7")), 0));
    String sites = "t,Site ID,v,lat\n1,7,1,50\n1,8,2,51\n2,7,3,50\n2,8,4,51\n3,7,5,50\n3,8,6,51\n";
    assertEquals(List.of("7", "8"), read(sites).panel().names());
    assertEquals(
        List.of("7:v", "7:lat", "8:v", "8:lat"),
        read(sites, o -> o.columns = List.of("v,lat")).panel().names());
    assertEquals("[2.0, 4.0, 6.0]", values(read(sites, o -> o.columns = List.of("8:v")), 0));
  }

  @Test
  void theAdviceOnUnexplainedRepeatsWorks() throws IOException {
    String text = "t,k,v\n1,1,1\n1,2,3\n2,1,5\n2,2,7\n3,1,9\n3,2,11\n";
    String refusal = assertThrows(IllegalArgumentException.class, () -> read(text)).toString();
    assertTrue(refusal.contains("--series"), refusal);
    assertEquals("[3.0, 7.0, 11.0]", values(read(text, o -> o.series = List.of("k")), 1));
  }

  @Test
  void joinsSpellingsUnlessTheyShareATimeOrAreNamed() throws IOException {
    String text = "t,site,value\n1,OAK,1\n1,Elm,2\n2,Oak,3\n2,Elm,4\n3,Oak,5\n3,Elm,6\n";
    assertEquals(List.of("Oak", "Elm"), read(text).panel().names());
    assertEquals("[1.0, 3.0, 5.0]", values(read(text), 0));
    assertEquals(
        List.of("OAK", "Elm", "Oak"), read(text, o -> o.series = List.of("site")).panel().names());
    assertEquals(
        List.of("mW", "MW"),
        read("t,name,value\n1,mW,1\n1,MW,2\n2,mW,3\n2,MW,4\n").panel().names());
  }

  @Test
  void aColumnOfNinesIsGapsOnlyWhereTheTableWritesGapsSo() throws IOException {
    String stuck = "t,a,rh\n1,1,99\n2,99,99\n3,3,99\n";
    assertEquals("[99.0, 99.0, 99.0]", values(read(stuck), 1));
    assertTrue(notes(read(stuck)).contains("--missing='rh=99'"));
    Table advised = read(stuck, o -> o.missing = List.of("rh=99"));
    assertEquals("[1.0, 99.0, 3.0][NaN, NaN, NaN]", values(advised, 0) + values(advised, 1));
    String coded = stuck + "4,99,99\n";
    assertEquals("[NaN, NaN, NaN, NaN]", values(read(coded), 1));
    assertEquals("[99.0, 99.0, 99.0, 99.0]", values(read(coded, o -> o.keep = List.of("99")), 1));
  }

  @Test
  void aMarkerMayHoldForOneColumn() throws IOException {
    String text = "t,a,b\n1,0,0\n2,x,5\n3,5,7\n";
    Table table = read(text, o -> o.missing = List.of("7,a=0,x,3=5"));
    assertEquals("[NaN, NaN, 5.0][0.0, NaN, NaN]", values(table, 0) + values(table, 1));
    assertEquals(
        "[1.0, NaN]", values(read("t,a\n1,1\n2,<=2\n", o -> o.missing = List.of("<=2")), 0));
    assertEquals(
        "[1.0, NaN]", values(read("t,a\n1,1\n2,q=2\n", o -> o.missing = List.of("q=2")), 0));
    assertEquals(
        "[1.5, NaN, 0.0]",
        values(read("t;a\n1;1,5\n2;-8,0\n3;0\n", o -> o.missing = List.of("a=-8,0")), 0));
  }

  @Test
  void readsNumbersWithoutTheirMarksButNotWithoutTheirScale() throws IOException {
    Table table = read("t,a\n1,12.3 p\n2,:\n3,: c\n4,4*\n5,5 (e)\n6,6s\n7,MM\n8,8 be\n");
    assertEquals("[12.3, NaN, NaN, 4.0, 5.0, 6.0, NaN, 8.0]", values(table, 0));
    assertTrue(notes(table).contains("'12.3 p'"));
    for (String cell : List.of("3k", "3 M", "3 m", "<3")) {
      assertThrows(IllegalArgumentException.class, () -> read("t,a\n1,1\n2," + cell + "\n3,2\n"));
    }
  }
}
