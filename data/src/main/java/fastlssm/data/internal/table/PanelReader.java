package fastlssm.data.internal.table;

import fastlssm.Panel;
import fastlssm.data.Table;
import fastlssm.data.internal.table.RowReader.Kind;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a wide or long table as a panel, by the rules in docs/reading.md. */
public final class PanelReader {
  static final long MOST_CELLS = 1_000_000_000;

  private record Series(String name, int group, int column) {}

  private PanelReader() {}

  /** Opens a file or a named pipe, on which the stream from {@link Files} fails in available(). */
  public static InputStream open(Path file) throws IOException {
    boolean pipe = Files.readAttributes(file, BasicFileAttributes.class).isOther();
    return pipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
  }

  /** Reads a table. The file's name is for messages, and the caller closes the stream. */
  public static Table read(String file, InputStream in, ReadOptions options) throws IOException {
    ParsedTable table = new ParsedTable(file, in, options);
    Remarks remarks = table.remarks;
    LongForm form = LongForm.of(table);
    List<Series> series = choose(table, series(table, form));
    TimeGrid grid = TimeGrid.of(table, row -> form.groups()[row]);
    if ((long) grid.steps() * series.size() > MOST_CELLS) {
      throw remarks.errorf(
          "%d series at %s exceed the limit of %d cells; choose {columns} or a longer {step}",
          series.size(), grid.describe(), MOST_CELLS);
    }
    if (form.keys().isEmpty()
        && IntStream.range(1, table.rows()).anyMatch(row -> grid.step(row) < grid.step(row - 1))) {
      remarks.note("sorted the rows by time");
    }
    List<String> names = new ArrayList<>(List.of(table.timeName()));
    series.forEach(one -> names.add(one.name()));
    Resampler resampler = new Resampler(table, grid);
    Panel panel =
        Panel.of(
            grid.steps(),
            Names.distinct(names, remarks).subList(1, names.size()),
            (step, m) -> {
              if (step == 0) {
                Series one = series.get(m);
                resampler.place(form.rows().get(one.group()), one.column());
                if (form.keys().isEmpty()) {
                  table.cells[one.column()].clear();
                }
              }
              return resampler.value(step);
            });
    resampler.report();
    return new Table(table.timeName(), grid.timed(panel), table.notes(panel, grid));
  }

  /** Returns the columns of readings, and remarks on the others. */
  private static List<Integer> readings(ParsedTable table, List<Integer> keys) {
    List<Integer> columns = new ArrayList<>();
    List<String> text = new ArrayList<>();
    boolean[] named = table.reader.records.named;
    boolean headed = IntStream.range(0, named.length).anyMatch(j -> named[j]);
    for (int j = 0; j < named.length; j++) {
      Kind kind = keys.contains(j) ? Kind.IGNORED : table.kind(j);
      if (kind == Kind.NUMBER || (kind == Kind.EMPTY && (named[j] || !headed))) {
        columns.add(j);
      } else if (kind == Kind.TEXT) {
        text.add(table.names().get(j));
        List<String> words = table.cells[j].words;
        if (words.size() > 2 && words.stream().allMatch(PanelReader::decorated)) {
          table.remarks.warnf(
              "column %s is text such as %s; remove the units to read it as numbers",
              Remarks.quote(table.names().get(j)), Remarks.quote(words.get(0)));
        }
      }
    }
    if (!text.isEmpty()) {
      table.remarks.note("skipped text: " + Remarks.list(text));
    }
    return columns;
  }

  private static boolean decorated(String word) {
    return word.matches("[-(\\p{Sc} ]*\\d[\\d.,]* ?\\D{0,6}");
  }

  private static List<Series> series(ParsedTable table, LongForm form) {
    List<Integer> columns = readings(table, form.keys());
    List<String> names = table.names();
    if (form.keys().isEmpty()) {
      return columns.stream().map(j -> new Series(names.get(j), 0, j)).toList();
    }
    List<Integer> value =
        columns.stream().filter(j -> names.get(j).equalsIgnoreCase("value")).toList();
    if (!value.isEmpty() && table.options.value.isEmpty()) {
      List<String> rest = columns.stream().filter(j -> !value.contains(j)).map(names::get).toList();
      if (!rest.isEmpty()) {
        table.remarks.note("skipped beside the values: " + Remarks.list(rest));
      }
      columns = value;
    }
    table.remarks.note(
        table.remarks.format(
            "long form: series by %s, values in %s; {series} and {value} choose others",
            Remarks.list(form.keys().stream().map(names::get).toList()),
            Remarks.list(columns.stream().map(names::get).toList())));
    List<Series> series = new ArrayList<>();
    List<String> empty = new ArrayList<>();
    for (int group = 0; group < form.labels().size(); group++) {
      for (int j : columns) {
        String name = form.labels().get(group) + (columns.size() == 1 ? "" : ":" + names.get(j));
        if (columns.size() > 1
            && Arrays.stream(form.rows().get(group))
                .allMatch(row -> Double.isNaN(table.number(row, j)))) {
          empty.add(name);
        } else {
          series.add(new Series(name, group, j));
        }
      }
    }
    if (!empty.isEmpty()) {
      table.remarks.note("skipped for having no reading: " + Remarks.list(empty));
    }
    return series;
  }

  /** Applies the option "columns", which names columns of the file or, in long form, series. */
  private static List<Series> choose(ParsedTable table, List<Series> all) {
    if (all.isEmpty()) {
      throw table.remarks.errorf(
          "no column of numbers among %s; check {separator}, {header} and {time}",
          Remarks.list(table.names()));
    }
    if (table.options.columns.isEmpty()) {
      return all;
    }
    List<String> known = new ArrayList<>(table.names());
    all.stream().map(Series::name).filter(n -> !table.names().contains(n)).forEach(known::add);
    Set<String> wanted = new HashSet<>();
    Names.find(known, table.options.columns, "columns", table.remarks)
        .forEach(j -> wanted.add(known.get(j)));
    List<Series> chosen =
        all.stream()
            .filter(
                s -> wanted.contains(s.name()) || wanted.contains(table.names().get(s.column())))
            .toList();
    if (chosen.isEmpty()) {
      throw table.remarks.errorf("{columns} names no series");
    }
    return chosen;
  }
}
