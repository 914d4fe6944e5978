package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import fastlssm.Estimates;
import fastlssm.Panel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Panels for the tests, their long form, and comparisons with one machine's results. */
final class LongTables {
  static final String SCHEMA = "panel string, time long, series string, value double";
  static final double TOLERANCE = 1e-8;

  private LongTables() {}

  /** Returns a panel of noisy waves with gaps, but with none in its first and last steps. */
  static Panel panel(int seed, int steps, String... names) {
    Random random = new Random(seed);
    return Panel.of(
        steps,
        List.of(names),
        (step, m) ->
            step > 0 && step < steps - 1 && (step % 11 == 5 || random.nextDouble() < 0.15)
                ? Double.NaN
                : m + (m + 1) * Math.sin(step / 4.0 + m + seed) + 0.3 * random.nextGaussian());
  }

  /** Returns panels of several lengths, of which some lack a series. */
  static Map<String, Panel> panels(int count) {
    Map<String, Panel> panels = new TreeMap<>();
    for (int p = 0; p < count; p++) {
      panels.put(
          "p" + p, p % 3 == 0 ? panel(p, 90 + 7 * p, "a", "b", "c") : panel(p, 80 + p, "b", "c"));
    }
    return panels;
  }

  /** Returns a panel's rows. Its gaps are absent rows, nulls and NaN by turns. */
  static List<Row> rows(Object key, Panel panel, IntFunction<Object> time) {
    List<Row> rows = new ArrayList<>();
    for (int step = 0; step < panel.steps(); step++) {
      for (int m = 0; m < panel.series(); m++) {
        Double value = panel.value(step, m);
        if (!value.isNaN() || step % 3 > 0) {
          Double given = value.isNaN() && step % 3 == 1 ? null : value;
          rows.add(row(key, time.apply(step), panel.names().get(m), given));
        }
      }
    }
    return rows;
  }

  /** Returns the panels' rows, with steps numbered from 1. */
  static List<Row> rows(Map<String, Panel> panels) {
    List<Row> rows = new ArrayList<>();
    panels.forEach((key, panel) -> rows.addAll(rows(key, panel, step -> step + 1L)));
    return rows;
  }

  static Row row(@Nullable Object... cells) {
    return RowFactory.create(cells);
  }

  /** Returns the rows in a random order, in so many partitions. */
  static Dataset<Row> frame(SparkSession spark, String schema, List<Row> rows, int partitions) {
    List<Row> shuffled = new ArrayList<>(rows);
    Collections.shuffle(shuffled, new Random(partitions));
    return spark.createDataFrame(shuffled, StructType.fromDDL(schema)).repartition(partitions);
  }

  static Dataset<Row> frame(SparkSession spark, List<Row> rows) {
    return frame(spark, SCHEMA, rows, 2);
  }

  /** Returns the statuses by their keys as strings, and fails if a key repeats. */
  static Map<String, Row> byKey(Dataset<Row> statuses) {
    return statuses.collectAsList().stream()
        .collect(Collectors.toMap(row -> String.valueOf(row.get(0)), row -> row));
  }

  /** Asserts that the values are those of the panels and no others, with steps from 1. */
  static void assertValues(Map<String, Estimates> expected, Dataset<Row> values, double tolerance) {
    Map<String, List<Row>> found =
        values.collectAsList().stream().collect(Collectors.groupingBy(row -> row.getString(0)));
    assertEquals(expected.keySet(), found.keySet());
    expected.forEach(
        (key, estimates) -> assertValues(estimates, found.get(key), step -> step + 1L, tolerance));
  }

  static void assertValues(
      Estimates expected, List<Row> rows, IntFunction<Object> time, double tolerance) {
    Panel panel = expected.panel();
    Map<List<Object>, Row> cells =
        rows.stream()
            .collect(
                Collectors.toMap(row -> List.of(row.get(1), row.get(2).toString()), row -> row));
    assertEquals(panel.steps() * panel.series(), cells.size());
    for (int step = 0; step < panel.steps(); step++) {
      for (int m = 0; m < panel.series(); m++) {
        List<Object> cell = List.of(time.apply(step), panel.names().get(m));
        Row row = cells.get(cell);
        assertNotNull(row, cell::toString);
        assertCell(panel.value(step, m), row, 3, 0);
        assertCell(expected.filled(step, m), row, 4, tolerance);
        assertCell(expected.standardDeviation(step, m), row, 5, tolerance);
      }
    }
  }

  private static void assertCell(double expected, Row row, int column, double tolerance) {
    assertEquals(Double.isNaN(expected), row.isNullAt(column), row::toString);
    if (!row.isNullAt(column)) {
      assertEquals(expected, row.getDouble(column), tolerance, row::toString);
    }
  }

  static Map<String, Estimates> each(Map<String, Panel> panels, Function<Panel, Estimates> of) {
    Map<String, Estimates> estimates = new TreeMap<>();
    panels.forEach((key, panel) -> estimates.put(key, of.apply(panel)));
    return estimates;
  }
}
