package fastlssm.cli;

import fastlssm.data.internal.table.ReadOptions;
import fastlssm.data.internal.table.RowReader;
import fastlssm.internal.io.AtomicFile;
import fastlssm.online.OnlineFilter;
import fastlssm.online.OnlineModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm stream}. */
@Command(
    name = "stream",
    description = "Learns row by row, and prints the prediction made before each row was seen.",
    footer = {
      "%nEach row is one step, in the order of arrival. Its time is copied, not interpreted.",
      "%nExample:",
      "  tail -n +1 -f sensors.csv | fastlssm stream - --dim 3 --state sensors.json"
    })
final class StreamCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--dim",
      required = true,
      paramLabel = "D",
      description = "The number of hidden states.")
  int dimension;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Resume from this file if it exists, and save to it on stopping.")
  @Nullable Path state;

  @Option(
      names = "--sd",
      description = "Add each prediction's standard deviation, in columns NAME_sd.")
  boolean deviations;

  @Option(
      names = "--plain",
      description =
          "Use the numbers as given: no offsets or scales, and one noise level for all series.")
  boolean plain;

  @Option(names = "--no-outliers", description = "Trust every reading, as --plain does too.")
  boolean noOutliers;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of a new filter's random start (default 0).")
  long seed;

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  StreamCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (!reading.series.isEmpty() || !reading.value.isEmpty()) {
      throw new IllegalArgumentException(
          "stream needs a column for each series; 'fastlssm read' converts a table in long form");
    }
    if (reading.step != null || reading.repeats != null) {
      throw new IllegalArgumentException(
          "stream takes each row as one step, so --step and --repeats do not apply");
    }
    OnlineModel model =
        OnlineModel.withLatentDimension(dimension)
            .withSeed(seed)
            .withOwnUnits(!plain)
            .withOutliers(!plain && !noOutliers);
    OnlineFilter saved = saved();
    return reading.open(
        file, terminal, (name, in, options) -> run(name, in, options, model, saved));
  }

  private @Nullable OnlineFilter saved() throws IOException {
    if (state == null) {
      return null;
    }
    Path real = Files.isSymbolicLink(state) ? AtomicFile.resolve(state) : state.toAbsolutePath();
    Path folder = real.getParent();
    if (Files.isDirectory(state)
        || folder == null
        || !Files.isDirectory(folder)
        || !Files.isWritable(folder)) {
      throw new IllegalArgumentException(
          "--state: " + state + " must be a file in a folder that exists and can be written to");
    }
    if (!Files.exists(state)) {
      return null;
    }
    OnlineFilter saved = OnlineFilter.read(state);
    if (saved.model().latentDimension() != dimension) {
      throw new IllegalArgumentException(
          "%s has dimension %s, but --dim is %s"
              .formatted(state, saved.model().latentDimension(), dimension));
    }
    if (saved.model().ownUnits() == plain) {
      throw new IllegalArgumentException(
          "%s was made %s --plain, and must be resumed that way"
              .formatted(state, plain ? "without" : "with"));
    }
    if (saved.model().outliers() && noOutliers) {
      throw new IllegalArgumentException(
          state + " was made without --no-outliers, and must be resumed that way");
    }
    return saved;
  }

  private int run(
      String name,
      InputStream in,
      ReadOptions options,
      OnlineModel model,
      @Nullable OnlineFilter saved)
      throws IOException {
    RowReader rows = RowReader.live(name, in, options);
    StreamInput input =
        new StreamInput(name, rows, saved == null ? null : saved.series(), terminal);
    OnlineFilter filter = saved == null ? model.start(input.series()) : saved;
    if (saved != null) {
      if (!saved.series().equals(input.series())) {
        throw new IllegalArgumentException(
            "%s has the series %s, but %s has %s"
                .formatted(state, saved.series(), name, input.series()));
      }
      terminal.note("resuming after " + saved.steps() + " rows from " + state);
      if (model.outliers() && !saved.model().outliers()) {
        terminal.note(state + " was made to trust every reading, so no outlier is left out");
      }
    }
    try (StreamSession session = new StreamSession(filter, state, deviations, terminal)) {
      session.header(rows.timeName());
      while (input.next()) {
        try {
          session.answer(rows.time(), input.readings());
        } catch (ArithmeticException e) {
          throw new IllegalArgumentException(
              name + ", line " + rows.line() + ": " + e.getMessage(), e);
        }
      }
    }
    return 0;
  }
}
