package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Rewrites a table with time along the columns as records with a row for each time, so that the
 * later stages read it like any other. Each record is numbered by the column that it came from.
 */
final class Transposer {
  private static final long MOST_CHARACTERS = 500_000_000;

  private record Row(NumberedLine line, List<String> labels, boolean blank) {}

  /** The record of one time, which holds so many cells after the time. */
  private static final class Step {
    final StringBuilder text = new StringBuilder();
    int column;
    int cells;
  }

  /** The time's name, and then those of the series. */
  final List<String> names = new ArrayList<>(List.of("time"));

  final char separator;

  private final Across across;
  private final char given;
  private final NumberParser numbers;
  private final Remarks remarks;
  private final int first;
  private final int[] timed;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> skipped = new ArrayList<>();
  private final Map<String, Step> steps = new LinkedHashMap<>();
  private long characters;

  Transposer(Across across, char separator, NumberParser numbers, Remarks remarks) {
    this.across = across;
    this.given = separator;
    this.separator = separator == ' ' ? '\t' : separator;
    this.numbers = numbers;
    this.remarks = remarks;
    first = across.first();
    timed = IntStream.range(0, across.times().size()).filter(across::timed).toArray();
  }

  /** Takes the next record below the headings. */
  void add(NumberedLine line) {
    Fields fields = Fields.of(line.text(), given);
    if (fields.filled() == 0 || line.text().equals(across.heading().text())) {
      return;
    }
    List<String> readings = IntStream.of(timed).mapToObj(fields::text).toList();
    boolean prose =
        readings.stream().noneMatch(text -> text.matches("[^\\p{L}]*\\d.*"))
            && (fields.count <= first || !readings.stream().allMatch(numbers::gap));
    boolean yearless = across.year() >= 0 && !fields.text(across.year()).matches(".*\\d{4}.*");
    if (line.comment() || prose || yearless) {
      skipped.add(line.text());
      return;
    }
    boolean blank = readings.stream().allMatch(String::isEmpty);
    rows.add(new Row(line, List.copyOf(cells(line).subList(0, first)), blank));
    count(line.text().length());
  }

  private void count(long more) {
    characters += more;
    if (characters > MOST_CHARACTERS) {
      throw remarks.error("is too large to transpose; split it by rows");
    }
  }

  private List<String> cells(NumberedLine line) {
    Fields row = Fields.of(line.text(), given);
    int width = across.names().size();
    if (IntStream.range(width, row.count).anyMatch(j -> !row.empty(j))) {
      throw remarks.error(
          line.number(),
          "has " + row.count + " cells, but the headings have " + width + "; check the quotes");
    }
    if (row.count <= timed[timed.length - 1]) {
      remarks.once(
          "short", true, "cells that short rows lack are gaps; the first is line " + line.number());
    }
    return given == ' ' && row.count < width
        ? aligned(row, line.number())
        : IntStream.range(0, width).mapToObj(row::text).toList();
  }

  /** Between blanks an empty cell leaves no trace, so each cell goes to the heading above it. */
  private List<String> aligned(Fields row, int line) {
    Fields heading = Fields.of(across.heading().text(), given);
    List<String> cells = new ArrayList<>(Collections.nCopies(across.names().size(), ""));
    int column = 0;
    for (int j = 0; j < row.count; j++) {
      while (column < heading.count && heading.to[column] <= row.from[j]) {
        column++;
      }
      if (column >= cells.size() || heading.from[column] >= row.to[j]) {
        throw remarks.error(line, "lacks cells, and the others do not stand under their headings");
      }
      cells.set(column++, row.text(j));
    }
    return cells;
  }

  /** Returns the records. The columns in {@code series}, if any, name the rows. */
  List<NumberedLine> finish(List<String> series) {
    dropTitles();
    List<Integer> keys =
        series.isEmpty()
            ? RowLabels.choose(rows.stream().map(Row::labels).toList(), across.year())
            : Names.find(across.names().subList(0, first), series, "series", remarks);
    Map<Object, List<Row>> groups = new LinkedHashMap<>();
    for (Row row : rows) {
      Object key = across.year() < 0 ? row.line().number() : RowLabels.name(row.labels(), keys);
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(row);
    }
    List<String> measures =
        IntStream.of(timed).mapToObj(across.measures()::get).distinct().toList();
    for (List<Row> group : groups.values()) {
      String label = RowLabels.name(group.get(0).labels(), keys);
      if (label.isEmpty()) {
        label = groups.size() == 1 ? "value" : "row" + group.get(0).line().number();
      }
      for (String measure : measures) {
        group.forEach(row -> place(row, measure));
        names.add(measure.isEmpty() ? label : label + ":" + measure);
      }
    }
    remark(keys);
    List<NumberedLine> records = new ArrayList<>();
    for (Step step : steps.values()) {
      pad(step, names.size() - 1);
      records.add(new NumberedLine(step.column + 1, step.text.toString()));
    }
    return records;
  }

  /** A row without readings is a title or a footnote if it lacks labels or follows the table. */
  private void dropTitles() {
    long fewest =
        rows.stream()
            .filter(row -> !row.blank())
            .mapToLong(Transposer::labels)
            .min()
            .orElseThrow(() -> remarks.error("has no rows of data"));
    int last =
        rows.stream()
            .filter(row -> !row.blank())
            .mapToInt(row -> row.line().number())
            .max()
            .orElse(0);
    Predicate<Row> title =
        row ->
            row.blank()
                && (labels(row) < fewest || (labels(row) == 1 && row.line().number() > last));
    rows.stream().filter(title).forEach(row -> skipped.add(row.line().text()));
    rows.removeIf(title);
  }

  private static long labels(Row row) {
    return row.labels().stream().filter(text -> !text.isEmpty()).count();
  }

  /** Adds a row's cells of one measure to the series that is named next. */
  private void place(Row row, String measure) {
    List<String> cells = cells(row.line());
    String year =
        across.year() < 0 ? "" : cells.get(across.year()).replaceFirst("^.*?(\\d{4})\\D*$", "$1");
    for (int j : timed) {
      if (!across.measures().get(j).equals(measure)) {
        continue;
      }
      String time = year + across.times().get(j);
      Step step = steps.computeIfAbsent(time, unused -> new Step());
      if (step.text.isEmpty()) {
        step.column = j;
        step.text.append(quoted(time));
      }
      if (step.cells == names.size()) {
        throw remarks.error(
            row.line().number(),
            "has a second cell for " + Remarks.quote(time) + ", and no label tells the two apart");
      }
      pad(step, names.size());
      step.text.append(quoted(cells.get(j)));
    }
  }

  private void pad(Step step, int cells) {
    count(cells - step.cells);
    for (; step.cells < cells; step.cells++) {
      step.text.append(separator);
    }
  }

  private String quoted(String text) {
    boolean plain = text.indexOf(separator) < 0 && text.indexOf('"') < 0;
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private void remark(List<Integer> keys) {
    remarks.note(
        remarks.format(
            "time runs along line %d, so the table is transposed; {transpose=false} reads it as it"
                + " stands",
            across.heading().number()));
    if (!keys.isEmpty()) {
      remarks.note(
          remarks.format(
              "the series are named by %s; {transpose=true} with {series} chooses other labels",
              Remarks.list(keys.stream().map(across.names()::get).toList())));
    }
    List<String> others =
        IntStream.range(0, across.names().size())
            .filter(j -> !across.timed(j) && !keys.contains(j) && j != across.year())
            .mapToObj(across.names()::get)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!others.isEmpty()) {
      remarks.note("skipped columns that are not times: " + Remarks.list(others));
    }
    if (!skipped.isEmpty()) {
      remarks.warn("skipped lines that are not series: " + Remarks.list(skipped));
    }
  }
}
