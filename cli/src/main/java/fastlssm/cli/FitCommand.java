package fastlssm.cli;

import fastlssm.Checkpoint;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.FillRules;
import fastlssm.cli.output.FitFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.data.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code fastlssm fit}. */
@Command(
    name = "fit",
    description = "Fits a table of series, and fills its gaps.",
    footer = {"%nExample:", "  fastlssm fit stations.csv --out results"})
final class FitCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "The table, or - for standard input. Several are sequences of one model.")
  List<Path> files = new ArrayList<>();

  @Mixin OutOption out = new OutOption();

  @Mixin FillOptions filling = new FillOptions();

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  @Spec CommandSpec spec = CommandSpec.create();

  private final Terminal terminal;

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    CommandLine.ParseResult given = spec.commandLine().getParseResult();
    Path saved = options.resume;
    if (saved == null || !Checkpoints.isOne(saved)) {
      return run(Checkpoints.words(given), Checkpoint.atStart(), null);
    }
    // The checkpoint's options hold, unless they are given again.
    Checkpoint start = SavedFile.read(saved, Checkpoint::read);
    List<String> words = Checkpoints.words(given, "--resume");
    start.notes().stream()
        .filter(word -> word.startsWith("--resume=") || !Checkpoints.isGiven(word, given))
        .forEach(words::add);
    List<String> arguments = new ArrayList<>(words);
    arguments.addAll(List.of("--out=" + out.folder, "--"));
    files.forEach(file -> arguments.add(file.toString()));
    FitCommand resumed = new FitCommand(terminal);
    new CommandLine(resumed)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .parseArgs(arguments.toArray(String[]::new));
    terminal.say(
        "going on after "
            + start.iterations()
            + " iterations"
            + (words.isEmpty() ? "" : ", with " + String.join(" ", words)));
    return resumed.run(words, start, saved);
  }

  private int run(List<String> words, Checkpoint start, @Nullable Path saved) throws IOException {
    StateSpaceModel model = options.model();
    FillRules rules = filling.rules(options.plain, options.noOutliers);
    WarmUp.beside(files, options.engine);
    List<Table> tables =
        files.stream().map(file -> reading.read(file, options.series.inputs, terminal)).toList();
    List<Panel> panels = tables.stream().map(Table::panel).toList();
    options.check(panels, terminal);
    try (OutputFolder folder =
            out.open(FitFiles.names(files.size(), rules), options.inputs(files));
        Checkpoints checkpoints = new Checkpoints(out.folder, words, start, saved, terminal)) {
      Fit fit = ModelOptions.fit(terminal, checkpoints.watching(model), panels);
      terminal.stage("writing the results");
      FitFiles.write(folder, fit, tables, rules);
      rules.notes(fit.allEstimates()).forEach(terminal::note);
      KnownInputs.noteTrailing(panels.get(panels.size() - 1), model.inputs(), terminal);
      folder.commit();
      checkpoints.finish();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
