package fastlssm.cli;

import fastlssm.Panel;
import fastlssm.StopReason;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.output.SmoothFiles;
import fastlssm.data.Table;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.Learned;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.MaximumLikelihood;
import fastlssm.kalman.Parameter;
import fastlssm.kalman.Smoothed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm smooth}. */
@Command(
    name = "smooth",
    description =
        "Runs the Kalman smoother of a system, which it can learn first, and fills the gaps.",
    footer = {"%nExample:", "  fastlssm smooth track.csv --system system.json --out results"})
final class SmoothCommand implements Callable<Integer> {
  private static final Map<String, Parameter> PARTS =
      Map.of(
          "A",
          Parameter.DYNAMICS,
          "C",
          Parameter.LOADINGS,
          "Q",
          Parameter.STATE_NOISE,
          "R",
          Parameter.OBSERVATION_NOISE,
          "m0",
          Parameter.INITIAL_MEAN,
          "P0",
          Parameter.INITIAL_COVARIANCE,
          "b",
          Parameter.STATE_INTERCEPT,
          "d",
          Parameter.OBSERVATION_INTERCEPT);

  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--system",
      required = true,
      paramLabel = "SYSTEM.json",
      description =
          "A, C, Q, R and P0 as arrays of rows, and m0. C has a row for each series. P0 may be"
              + " \"diffuse\".")
  Path systemFile = Path.of("");

  @Option(
      names = "--learn",
      split = ",",
      paramLabel = "PART",
      description =
          "Learn any of A, C, Q, R, m0, P0, b and d by EM, from the system given, and write"
              + " system.json.")
  List<String> learn = new ArrayList<>();

  @Option(
      names = "--diagonal",
      description = "With --learn, keep each of Q and R diagonal if it starts so.")
  boolean diagonal;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "With --learn, the most iterations (default: ${DEFAULT-VALUE}).")
  int iterations = 200;

  @Mixin OutOption out = new OutOption();

  @Mixin EngineOptions engine = new EngineOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  SmoothCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    LinearSystem system = SavedFile.read(systemFile, LinearSystem::read);
    if (system.inputs() > 0) {
      throw new IllegalArgumentException(
          systemFile
              + " has input matrices 'B' or 'E', but smooth takes no inputs; use the library");
    }
    Kalman kalman = Kalman.of(system).withBackend(engine.backend).withThreads(engine.threads);
    MaximumLikelihood em = learner(kalman, system);
    Table table = reading.readByPosition(file, terminal);
    Panel panel = table.panel();
    if (panel.series() != system.series()) {
      throw new IllegalArgumentException(
          "the table has %s series %s, but C in %s has %s rows; choose series with --columns"
              .formatted(panel.series(), panel.names(), systemFile, system.series()));
    }
    List<Path> inputs = TableOptions.sources(List.of(file, systemFile));
    try (OutputFolder folder = out.open(SmoothFiles.names(!learn.isEmpty()), inputs)) {
      terminal.stage(learn.isEmpty() ? "smoothing" : "learning the system");
      Learned learned = learn.isEmpty() ? null : em.fit(panel);
      if (learned != null) {
        learned.warnings().forEach(terminal::warning);
        if (learned.stopReason() == StopReason.ITERATION_LIMIT) {
          terminal.warning(
              "EM had not converged after " + iterations + " iterations; raise --iterations");
        }
      }
      Smoothed smoothed = learned == null ? kalman.smooth(panel) : learned.smoothed();
      terminal.note(
          "%s form on the %s back end: %s"
              .formatted(smoothed.form(), smoothed.backend(), smoothed.reason()));
      terminal.stage("writing the results");
      SmoothFiles.write(folder, panel, smoothed, learned, table.timeName());
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }

  private MaximumLikelihood learner(Kalman kalman, LinearSystem system) {
    MaximumLikelihood em =
        MaximumLikelihood.from(kalman)
            .withIterations(iterations)
            .learning(learn.stream().map(SmoothCommand::part).toArray(Parameter[]::new));
    if (!diagonal) {
      return em;
    }
    for (int i = 0; i < system.states() && isDiagonal(system.stateNoise()); i++) {
      for (int j = 0; j < i; j++) {
        em = em.holdingEntry(Parameter.STATE_NOISE, i, j);
      }
    }
    return em.withDiagonalNoise(isDiagonal(system.observationNoise()));
  }

  private static boolean isDiagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .allMatch(i -> Arrays.stream(matrix[i], 0, i).allMatch(entry -> entry == 0));
  }

  private static Parameter part(String symbol) {
    Parameter part = PARTS.get(symbol);
    if (part == null) {
      throw new IllegalArgumentException(
          "--learn takes A, C, Q, R, m0, P0, b and d, not '" + symbol + "'");
    }
    return part;
  }
}
