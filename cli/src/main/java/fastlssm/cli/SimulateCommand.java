package fastlssm.cli;

import fastlssm.Panel;
import fastlssm.cli.output.CsvBuffer;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.output.TableWriter;
import fastlssm.data.Artificial;
import fastlssm.data.Holdout;
import fastlssm.data.Weather;
import fastlssm.data.internal.simulate.Sales;
import fastlssm.internal.io.AtomicFile;
import fastlssm.kernels.JobTooLargeException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm simulate}. */
@Command(
    name = "simulate",
    description = "Writes a simulated panel like one of the papers'.",
    footer = {"%nExample:", "  fastlssm simulate weather --steps 20000 --out stations.csv"})
final class SimulateCommand implements Callable<Integer> {
  /** The panels. */
  enum Kind {
    ARTIFICIAL,
    WEATHER,
    SALES
  }

  @Parameters(
      paramLabel = "artificial|weather|sales",
      description =
          "artificial: 400 steps of 30 series, 80%% missing. weather: 89,202 ten-minute"
              + " temperatures at 66 stations, 35%% missing. sales: 156 weeks of 343 shops, in long"
              + " form.")
  Kind kind = Kind.WEATHER;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The CSV file, or a stream such as /dev/stdout.")
  Path out = Path.of("");

  @Option(names = "--seed", paramLabel = "S", description = "The random seed (default: 1).")
  long seed = 1;

  @Option(names = "--steps", paramLabel = "N", description = "The number of time steps.")
  @Nullable Integer steps;

  @Option(names = "--series", paramLabel = "M", description = "The number of shops in sales.")
  @Nullable Integer series;

  @Option(
      names = "--hide",
      description = "Also hide the paper's test cells: a fifth at random, and every tenth day.")
  boolean hide;

  private final Terminal terminal;

  SimulateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (steps != null && steps < 1) {
      throw new IllegalArgumentException("--steps must be at least 1, not " + steps);
    }
    Path name = out.getFileName();
    Path parent = out.toAbsolutePath().getParent();
    if (name == null || parent == null) {
      throw new IllegalArgumentException("--out must name a file, not " + out);
    }
    AtomicFile.Content content = kind == Kind.SALES ? sales() : panel();
    if (AtomicFile.isStream(out)) {
      AtomicFile.write(out, content);
      return 0;
    }
    try (OutputFolder folder = OutputFolder.open(parent, List.of(name.toString()), List.of())) {
      folder.write(name.toString(), content);
      folder.commit();
    }
    terminal.say("wrote " + out);
    return 0;
  }

  private AtomicFile.Content sales() {
    int shops = series == null ? Sales.SHOPS : series;
    if (hide || shops < 1 || shops > 1_000_000) {
      throw new IllegalArgumentException("sales takes --series from 1 to 1000000, and no --hide");
    }
    CsvBuffer csv = new CsvBuffer().raw("shop,region,week,sales,price,featured").endRow();
    return stream ->
        Sales.simulate(
            shops,
            steps == null ? Sales.WEEKS : steps,
            seed,
            (shop, region, week, sales, price, featured) -> {
              csv.raw("shop" + shop + ",region" + region).number(week, 0).number(sales, 4);
              csv.number(price, 3).number(featured, 0).endRow().drainTo(stream);
            });
  }

  private AtomicFile.Content panel() {
    if (series != null) {
      throw new IllegalArgumentException("only sales takes --series");
    }
    // Each step holds a row of the panel and of its signals, and with --hide a row of the copy.
    double bytes = (steps == null ? 0.0 : steps) * Double.BYTES * (hide ? 160 : 90);
    if (bytes > (double) Runtime.getRuntime().maxMemory()) {
      throw new JobTooLargeException(
          String.format(
              Locale.ROOT,
              "%d steps need about %.1f GB of memory, more than the heap holds; raise it with"
                  + " JAVA_OPTS=-Xmx...",
              steps,
              bytes / 1e9));
    }
    Panel whole =
        kind == Kind.WEATHER
            ? Weather.simulate(steps == null ? Weather.STEPS : steps, seed)
            : Artificial.simulate(steps == null ? Artificial.STEPS : steps, seed);
    Panel panel = hide ? Holdout.of(whole, seed).training() : whole;
    return TableWriter.of(kind == Kind.WEATHER ? "time" : "step", panel);
  }
}
