package fastlssm.cli;

import fastlssm.cli.output.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** The option of every command that writes a folder of results. */
final class OutOption {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  Path folder = Path.of("");

  /** Opens the folder for some results, none of which may replace an input. */
  OutputFolder open(List<String> names, List<Path> inputs) throws IOException {
    return OutputFolder.open(folder, names, inputs);
  }
}
