package fastlssm.data.internal.table;

import fastlssm.Panel;
import fastlssm.data.Table;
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
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    boolean literal = literal(table);
    LongForm form = literal ? LongForm.of(table) : LongForm.judged(table);
    Roles roles =
        new Roles(table, form, !literal && options.value.isEmpty() && !namesColumn(table));
    List<Series> series = choose(table, series(table, form, roles));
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

  /**
   * Returns whether the options name the columns of readings, or series that such columns make.
   * Nothing is then left out for its role, and no further key is looked for.
   */
  private static boolean literal(ParsedTable table) {
    ReadOptions options = table.options;
    if (options.columns.isEmpty() && options.value.isEmpty() && !options.everyColumn) {
      return false;
    }
    LongForm form = LongForm.plain(table);
    if (form == null) {
      return false;
    }
    List<Integer> columns = new Roles(table, form, false).readings();
    Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    known.addAll(table.names());
    for (String label : form.labels()) {
      columns.forEach(
          j -> known.add(label + (columns.size() == 1 ? "" : ":" + table.names().get(j))));
    }
    return options.columns.stream()
        .flatMap(
            value -> known.contains(value) ? Stream.of(value) : Stream.of(value.split(",", -1)))
        .map(String::strip)
        .allMatch(
            name ->
                known.contains(name)
                    || (name.matches("\\d{1,7}") && Integer.parseInt(name) <= known.size()));
  }

  private static boolean namesColumn(ParsedTable table) {
    return table.options.everyColumn
        || table.options.columns.stream()
            .flatMap(value -> Stream.concat(Stream.of(value), Stream.of(value.split(",", -1))))
            .anyMatch(name -> table.names().stream().anyMatch(name.strip()::equalsIgnoreCase));
  }

  private static List<Series> series(ParsedTable table, LongForm form, Roles roles) {
    roles.report();
    List<Integer> columns = roles.readings();
    List<String> names = table.names();
    if (form.keys().isEmpty()) {
      return columns.stream().map(j -> new Series(names.get(j), 0, j)).toList();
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
