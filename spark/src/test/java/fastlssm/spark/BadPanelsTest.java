package fastlssm.spark;

import static fastlssm.spark.LongTables.row;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** A bad panel gets a status, and changes nothing for the others. */
class BadPanelsTest {
  private static final SparkPanels PANELS = SparkPanels.every(1);
  private static final Map<String, Panel> GOOD = LongTables.panels(2);

  private final SparkSession spark = Sessions.local();

  @Test
  void everyCallReportsMalformedPanels() {
    List<Row> rows = LongTables.rows(GOOD);
    rows.addAll(
        List.of(
            row(null, 1L, "a", 1.0),
            row(null, 2L, "a", 1.0),
            row("timeless", null, "a", 1.0),
            row("nameless", 1L, null, 1.0),
            row("repeat", 4L, "a", 1.0),
            row("repeat", 4L, "a", null),
            row("infinite", 3L, "a", Double.NEGATIVE_INFINITY),
            row("empty", 1L, "a", null),
            row("far", 1L, "a", 1.0),
            row("far", 2L, "a", 2.0),
            row("far", 20240101L, "a", 3.0)));
    Map<String, String> messages =
        Map.of(
            "null", "the panel is null in 2 row(s)",
            "timeless", "the time is null in 1 row(s)",
            "nameless", "the series is null in 1 row(s)",
            "repeat", "series 'a' has more than one row at 4",
            "infinite", "series 'a' is -Infinity at 3; a gap is null or NaN",
            "empty", "none of its 1 row(s) has a reading",
            "far",
                "the span is far too large for the rows: 20240101 steps of 1 series, from only 3"
                    + " rows; the widest gap is from 2 to 20240101");
    Dataset<Row> frame = LongTables.frame(spark, rows);
    SharedResults shared = PANELS.fitShared(frame, Agreement.shared());
    assertEquals(
        Agreement.shared().fit(List.copyOf(GOOD.values())).bound(),
        shared.fit().bound(),
        LongTables.TOLERANCE);
    try (PanelResults each = PANELS.fitEach(frame, Agreement::own);
        PanelResults filled = PANELS.fill(frame, shared.fit().model())) {
      for (Dataset<Row> statuses : List.of(shared.statuses(), each.statuses(), filled.statuses())) {
        Map<String, Row> found = LongTables.byKey(statuses);
        assertEquals(messages.size() + GOOD.size(), found.size());
        found.forEach(
            (key, status) -> {
              assertEquals(GOOD.containsKey(key) ? "ok" : "invalid", status.getAs("status"));
              assertEquals(messages.get(key), status.getAs("message"));
            });
      }
      LongTables.assertValues(
          LongTables.each(GOOD, shared.fit().model()::apply),
          filled.values(),
          LongTables.TOLERANCE);
    }
  }

  @Test
  void theSolversRefusalsAndWarningsAreReported() {
    Panel wave = LongTables.panel(1, 40, "a");
    Panel hollow =
        Panel.of(40, List.of("a", "b"), (n, m) -> m == 0 ? wave.value(n, 0) : Double.NaN);
    List<Row> rows = LongTables.rows(Map.of("hollow", hollow));
    rows.add(row("single", 1L, "z", 1.0));
    Dataset<Row> frame = LongTables.frame(spark, rows);
    Fit fit = Agreement.own().fit(hollow);
    try (PanelResults each = PANELS.fitEach(frame, Agreement::own);
        PanelResults filled = PANELS.fill(frame, fit.model())) {
      Map<String, Row> statuses = LongTables.byKey(each.statuses());
      assertFailed("there is nothing to fit", statuses.get("single"));
      assertEquals(
          List.of("series 'b' has no readings, and is left empty"),
          statuses.get("hollow").getList(3));
      LongTables.assertValues(
          Map.of("hollow", fit.estimates()), each.values(), LongTables.TOLERANCE);
      assertFailed(
          "no series has a name that the model knows",
          LongTables.byKey(filled.statuses()).get("single"));
    }
  }

  @Test
  void estimatesThatOverflowAreNotReturned() {
    Panel small = Panel.of(40, List.of("a"), (n, m) -> 1e-3 * Math.sin(n));
    Dataset<Row> frame =
        LongTables.frame(spark, List.of(row("huge", 1L, "a", 1e308), row("huge", 3L, "a", -1e308)));
    try (PanelResults filled = PANELS.fill(frame, Agreement.own().fit(small).model())) {
      assertEquals("failed", filled.statuses().first().getAs("status"));
      assertEquals(0, filled.values().count());
    }
  }

  @Test
  void aSharedFitStartsAgainWithoutAPanelThatTheSolverRefuses() {
    StateSpaceModel wide =
        StateSpaceModel.withLatentDimension(50)
            .plain()
            .withScaling(true)
            .withRotation(false)
            .withIterations(1);
    Dataset<Row> good = LongTables.frame(spark, LongTables.rows(GOOD));
    Dataset<Row> tooLong = spark.sql("SELECT 'long', id * 90, 'z', sin(id) FROM range(8000)");
    SharedResults results = PANELS.fitShared(good.union(tooLong), wide);
    assertFailed("of memory", LongTables.byKey(results.statuses()).get("long"));
    assertArrayEquals(
        Agreement.flat(PANELS.fitShared(good, wide).fit().model()),
        Agreement.flat(results.fit().model()));
  }

  @Test
  void aSharedFitNeedsOneUsablePanel() {
    Dataset<Row> bad = LongTables.frame(spark, List.of(row("p", null, "a", 1.0)));
    assertEquals(
        "there is no panel to fit; for example, panel 'p': the time is null in 1 row(s)",
        assertThrows(
                IllegalArgumentException.class, () -> PANELS.fitShared(bad, Agreement.shared()))
            .getMessage());
    Dataset<Row> none = bad.limit(0);
    assertEquals(
        "there is no panel to fit; the DataFrame has no rows",
        assertThrows(
                IllegalArgumentException.class, () -> PANELS.fitShared(none, Agreement.shared()))
            .getMessage());
    try (PanelResults each = PANELS.fitEach(none, Agreement::own)) {
      assertEquals(0, each.statuses().count());
    }
  }

  private static void assertFailed(String words, Row status) {
    assertEquals("failed", status.getAs("status"));
    assertTrue(status.<String>getAs("message").contains(words), status::toString);
  }
}
