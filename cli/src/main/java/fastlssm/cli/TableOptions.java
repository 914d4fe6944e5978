package fastlssm.cli;

import fastlssm.FittedModel;
import fastlssm.data.Note;
import fastlssm.data.Table;
import fastlssm.data.TableReader;
import fastlssm.data.internal.table.Encodings;
import fastlssm.data.internal.table.PanelReader;
import fastlssm.data.internal.table.ReadOptions;
import fastlssm.data.internal.table.RegressionColumns;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a table. */
final class TableOptions {
  /** Something read from a stream that has a name for messages. */
  @FunctionalInterface
  interface Reading<T> {
    T from(String name, InputStream in, ReadOptions options) throws IOException;
  }

  @Option(
      names = "--time",
      paramLabel = "COL,...",
      description =
          "The time: one column, a date and a time of day, year,month,day,hour,... or none.")
  List<String> time = new ArrayList<>();

  @Option(names = "--columns", paramLabel = "COL,...", description = "The series to keep.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "TEXT,...",
      description = "Further words or numbers that mark a gap. COL=TEXT holds for one column.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--keep",
      paramLabel = "NUMBER,...",
      description = "Numbers such as -999 that are readings and not gaps, or all.")
  List<String> keep = new ArrayList<>();

  @Option(
      names = "--series",
      paramLabel = "COL,...",
      description = "In long form, the column that names the series.")
  List<String> series = new ArrayList<>();

  @Option(
      names = "--value",
      paramLabel = "COL,...",
      description = "In long form, the column of the readings.")
  List<String> value = new ArrayList<>();

  @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd.")
  TableReader.@Nullable DateOrder dateOrder;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding, such as windows-1250.")
  @Nullable String encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet or a zip archive's table, by name or position.")
  @Nullable String sheet;

  @Option(names = "--separator", paramLabel = "CHAR", description = "One character, tab or space.")
  @Nullable String separator;

  @Option(
      names = "--header",
      paramLabel = "LINE",
      description = "The line that holds the names, or 0 for none.")
  @Nullable Integer header;

  @Option(
      names = "--skip",
      paramLabel = "LINE",
      split = ",",
      description = "Lines to leave out, counted from 1.")
  List<Integer> skip = new ArrayList<>();

  @Option(
      names = "--transpose",
      arity = "0",
      description = "Time runs along the columns; --no-transpose says that it does not.",
      negatable = true)
  @Nullable Boolean transpose;

  @Option(
      names = "--step",
      paramLabel = "STEP",
      description = "The time step, such as 10min, 1h, 1d or 3mo.")
  @Nullable String step;

  @Option(
      names = "--repeats",
      paramLabel = "RULE",
      description = "For several readings at one step: mean (the default), first, last or error.")
  TableReader.@Nullable Repeats repeats;

  /** Set by a command that reads a response and covariates. */
  @Nullable RegressionColumns regression;

  /** Returns whether any of these options was given. */
  boolean given() {
    return Stream.of(time, columns, missing, keep, series, value, skip)
            .anyMatch(list -> !list.isEmpty())
        || Stream.of(
                dateOrder, decimal, encoding, sheet, separator, header, transpose, step, repeats)
            .anyMatch(Objects::nonNull);
  }

  /** Reads a file, or standard input for "-", and prints the notes. */
  Table read(Path file, Terminal terminal) {
    return read(file, List.of(), terminal);
  }

  /** Reads a table for a model, and keeps the series that it needs, whatever they look like. */
  Table read(Path file, List<String> needed, Terminal terminal) {
    return read(file, terminal, options -> options.needed = needed);
  }

  /** Reads a table for a saved model. */
  Table read(Path file, FittedModel model, Terminal terminal) {
    return read(
        file, Stream.concat(model.names().stream(), model.inputs().stream()).toList(), terminal);
  }

  private Table read(Path file, Terminal terminal, Consumer<ReadOptions> change) {
    Table table =
        open(
            file,
            terminal,
            (name, in, options) -> {
              change.accept(options);
              return PanelReader.read(name, in, options);
            });
    print(table.notes(), terminal);
    return table;
  }

  /** Reads a table whose columns are matched by position, so none is left out for its role. */
  Table readByPosition(Path file, Terminal terminal) {
    return read(file, terminal, options -> options.everyColumn = true);
  }

  /** Reads a second table as {@link #read} does, but with all its columns. */
  Table readWhole(Path file, Terminal terminal) {
    return read(
        file,
        terminal,
        options -> {
          options.columns = List.of();
          options.everyColumn = true;
        });
  }

  /** Opens a file, or standard input for "-", and hands it to one of the reader's layers. */
  @SuppressWarnings("SystemConsoleNull") // A console that is no terminal only hides one stage.
  <T> T open(Path file, Terminal terminal, Reading<T> reading) {
    boolean piped = file.toString().equals("-");
    String name = piped ? "standard input" : file.toString();
    ReadOptions options = options();
    // With a console, standard input is being typed where the stage would be drawn.
    if (!piped || System.console() == null) {
      terminal.stage("reading the table");
    }
    try {
      if (piped) {
        return reading.from(name, terminal.in(), options);
      }
      if (!Files.exists(file)) {
        throw new IllegalArgumentException("cannot read " + name + ": no such file");
      }
      // Files.newInputStream would not say why a file cannot be opened, and fails on a named pipe.
      try (InputStream in = new FileInputStream(file.toFile())) {
        return reading.from(name, in, options);
      }
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot read " + name + ": " + Objects.toString(e.getMessage(), "it ends too soon"), e);
    } finally {
      terminal.endStage();
    }
  }

  /** Returns the files behind some arguments. Standard input may be redirected from one. */
  static List<Path> sources(List<Path> files) {
    return files.stream().map(f -> f.toString().equals("-") ? Path.of("/dev/stdin") : f).toList();
  }

  static void print(List<Note> notes, Terminal terminal) {
    for (Note note : notes) {
      if (note.warning()) {
        terminal.warning(note.text());
      } else {
        terminal.note(note.text());
      }
    }
  }

  ReadOptions options() {
    ReadOptions options = new ReadOptions();
    options.commandLine = true;
    options.time = time;
    options.columns = columns;
    options.missing = missing;
    options.keep = keep;
    options.series = series;
    options.value = value;
    options.dateOrder = dateOrder;
    options.decimal = decimal == null ? null : decimalMark(decimal);
    options.encoding = encoding == null ? null : Encodings.named(encoding);
    options.sheet = sheet;
    options.separator = separator == null ? null : separatorMark(separator);
    options.header = header;
    options.skip = skip;
    options.transpose = transpose;
    options.step = step;
    options.repeats = repeats;
    options.regression = regression;
    return options;
  }

  private static Character decimalMark(String text) {
    return switch (text) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default ->
          throw new IllegalArgumentException("--decimal is point or comma, not '" + text + "'");
    };
  }

  private static Character separatorMark(String text) {
    String mark =
        Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";")
            .getOrDefault(text, text);
    if (mark.length() != 1 || mark.equals("\"")) {
      throw new IllegalArgumentException(
          "--separator is one character, tab or space, not '" + text + "'");
    }
    return mark.charAt(0);
  }
}
