package fastlssm.cli;

import fastlssm.kernels.BackendUnavailableException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit status: 0 done, 2 bad input or usage, 1 any other failure. */
@Command(
    name = "fastlssm",
    description = "Fits linear state-space models: fills gaps and forecasts, with error bars.",
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version and the back ends.")
  boolean version;

  private Main() {}

  /** Runs a command and exits. */
  public static void main(String[] args) {
    PrintStream err = StandardError.open();
    System.setErr(err);
    Logging.toStandardError();
    // System.out is avoided, because it hides a full disk or a closed pipe.
    System.exit(run(System.in, new FileOutputStream(FileDescriptor.out), err, args));
  }

  /** Runs a command on the given streams, and returns its exit status. */
  public static int run(InputStream in, OutputStream out, PrintStream err, String... args) {
    Terminal terminal = new Terminal(in, out, err);
    CommandLine line = parser(terminal, args);
    // This is set last, since a subcommand that inherited it would load every back end.
    line.getCommandSpec().versionProvider(new Version());
    line.setOut(new PrintWriter(out, true, StandardCharsets.UTF_8));
    line.setErr(new PrintWriter(err, true, StandardCharsets.UTF_8));
    line.setCaseInsensitiveEnumValuesAllowed(true);
    line.setExpandAtFiles(false);
    line.setParameterExceptionHandler((e, given) -> misused(terminal, e));
    line.setExecutionExceptionHandler((e, command, parsed) -> failed(terminal, e));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      terminal.error(
          "out of memory with a heap of "
              + Runtime.getRuntime().maxMemory() / 1_000_000
              + " MB; raise it, for example with JAVA_OPTS=-Xmx8g");
      return 1;
    } finally {
      terminal.endStage();
    }
  }

  private static CommandLine parser(Terminal terminal, String... args) {
    CommandLine line = new CommandLine(new Main());
    commands(terminal, args).forEach(line::addSubcommand);
    hide(line, "hierarchy", "--value", "--repeats");
    hide(line, "stream", "--step", "--repeats");
    return line;
  }

  /** Keeps table options out of the help of a command that refuses them. */
  private static void hide(CommandLine line, String command, String... options) {
    CommandLine found = line.getSubcommands().get(command);
    for (int k = 0; found != null && k < options.length; k++) {
      OptionSpec option = found.getCommandSpec().findOption(options[k]);
      found.getCommandSpec().remove(option).addOption(option.toBuilder().hidden(true).build());
    }
  }

  /** Returns the command that is named, or else all: picocli takes a while to inspect each. */
  private static List<Object> commands(Terminal terminal, String[] args) {
    List<Object> all =
        List.of(
            new DemoCommand(terminal),
            new SimulateCommand(terminal),
            new ReadCommand(terminal),
            new FitCommand(terminal),
            new EvaluateCommand(terminal),
            new FillCommand(terminal),
            new ForecastCommand(terminal),
            new SmoothCommand(terminal),
            new StreamCommand(terminal),
            new HierarchyCommand(terminal),
            new CompletionCommand(terminal, () -> parser(terminal)));
    for (Object command : all) {
      if (args.length > 0
          && command.getClass().getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return all;
  }

  private static int misused(Terminal terminal, CommandLine.ParameterException e) {
    CommandLine line = e.getCommandLine();
    terminal.error(String.valueOf(e.getMessage()));
    if (line.getParent() == null) {
      line.usage(line.getErr());
    } else {
      CommandLine.UnmatchedArgumentException.printSuggestions(e, line.getErr());
      terminal.say("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    }
    return 2;
  }

  private static int failed(Terminal terminal, Exception e) {
    if (e instanceof IllegalArgumentException || e instanceof ArithmeticException) {
      terminal.error(String.valueOf(e.getMessage()));
      return 2;
    }
    if (e instanceof BackendUnavailableException
        || e instanceof IOException
        || e instanceof UncheckedIOException) {
      terminal.error(String.valueOf(e.getMessage()));
    } else {
      terminal.error("internal error: " + e);
      e.printStackTrace(terminal.err());
    }
    return 1;
  }
}
