package fastlssm.cli;

import fastlssm.Checkpoint;
import fastlssm.StateSpaceModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Keeps checkpoint.json up to date while a fit runs, and writes it on Ctrl-C or SIGTERM. */
final class Checkpoints implements AutoCloseable {
  private static final String NAME = "checkpoint.json";
  private static final long MILLIS = Long.getLong("fastlssm.checkpoint.millis", 60_000);

  private final Path file;
  private final List<String> options;
  private final Terminal terminal;
  private final Thread onExit = new Thread(this::exit);
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile Checkpoint latest;

  /** Whether the file is this fit's, and not one that another left. */
  private boolean ours;

  private boolean closed;

  /**
   * Starts the clock.
   *
   * @param options those of the fit, which a resumed one takes over
   * @param resumed the file that {@code start} was read from, if any
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A save reports its own failure.
  Checkpoints(
      Path folder,
      List<String> options,
      Checkpoint start,
      @Nullable Path resumed,
      Terminal terminal)
      throws IOException {
    file = folder.resolve(NAME);
    this.options = options;
    this.terminal = terminal;
    latest = start;
    ours = resumed != null && Files.exists(file) && Files.isSameFile(file, resumed);
    Runtime.getRuntime().addShutdownHook(onExit);
    timer.scheduleWithFixedDelay(this::save, MILLIS, MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Returns whether a file says that it is a checkpoint. A pipe is not looked into. */
  static boolean isOne(@Nullable Path file) throws IOException {
    if (file == null || !Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(200), StandardCharsets.ISO_8859_1)
          .contains("\"fastlssm-checkpoint\"");
    }
  }

  /** Returns the options of a command, each as one word, but for {@code --out} and some others. */
  static List<String> words(CommandLine.ParseResult parsed, String... without) {
    List<String> words = new ArrayList<>();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      String name = option.longestName();
      if (name.equals("--out") || List.of(without).contains(name)) {
        continue;
      }
      if (option.negatable() && Boolean.FALSE.equals(option.getValue())) {
        words.add("--no-" + name.substring(2));
        continue;
      }
      for (String value : option.originalStringValues()) {
        words.add(
            option.arity().max() == 0
                ? name
                : name
                    + "="
                    + (option.type() == Path.class ? Path.of(value).toAbsolutePath() : value));
      }
    }
    return words;
  }

  /** Returns whether a command was given the option of a word, in either of its forms. */
  static boolean isGiven(String word, CommandLine.ParseResult parsed) {
    String name = word.replaceFirst("(?s)=.*", "");
    OptionSpec negated = parsed.commandSpec().negatedOptionsMap().get(name);
    return parsed.hasMatchedOption(negated == null ? name : negated.longestName());
  }

  /** Returns a model that reports here, and goes on from the first checkpoint. */
  StateSpaceModel watching(StateSpaceModel model) {
    return model.withStart(latest).withCheckpoints(Duration.ZERO, next -> latest = next);
  }

  private synchronized boolean save() {
    // A fit with nothing to save leaves another's checkpoint alone.
    if (closed || (!ours && latest.iterations() == 0 && Files.exists(file))) {
      return false;
    }
    try {
      latest.withNotes(options).write(file);
      ours = true;
      return true;
    } catch (IOException e) {
      terminal.warning("cannot write " + file + ": " + e.getMessage());
      return false;
    }
  }

  private synchronized void exit() {
    if (save()) {
      terminal.say("stopped; to go on, run fit on the same table with --resume " + file);
    }
    closed = true;
  }

  /** Removes the checkpoint, once the results are in place. */
  synchronized void finish() throws IOException {
    closed = true;
    if (ours) {
      Files.deleteIfExists(file);
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdown();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
      closed = true;
    } catch (IllegalStateException exiting) {
      // The JVM is on its way out, and the hook is still to save.
    }
  }
}
