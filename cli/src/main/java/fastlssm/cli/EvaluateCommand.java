package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.Outlier;
import fastlssm.StateSpaceModel;
import fastlssm.data.Holdout;
import fastlssm.data.Score;
import fastlssm.data.Table;
import fastlssm.kernels.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fastlssm evaluate}. */
@Command(
    name = "evaluate",
    description =
        "Hides a fifth of the cells and every tenth day, fits, and scores the filled gaps beside"
            + " linear interpolation.",
    footer = {"%nExample:", "  fastlssm evaluate stations.csv"})
final class EvaluateCommand implements Callable<Integer> {
  private static final String ROW = "%-10s %9s %10s %13s %19s";

  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  EvaluateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StateSpaceModel model = options.model();
    WarmUp.beside(List.of(file), options.engine);
    Table table = reading.read(file, terminal);
    options.check(List.of(table.panel()), terminal);
    Holdout hidden = Holdout.of(table.panel(), options.seed);
    Fit fit = ModelOptions.fit(terminal, model, List.of(hidden.training()));
    Holdout raw = hidden.withAnglesOf(fit.model());
    // The screen uses no fitted parameter, so it cannot excuse the model's own errors.
    Execution execution = Execution.of(options.engine.backend, options.engine.threads);
    List<Outlier> outliers =
        options.plain || options.noOutliers
            ? List.of()
            : fit.model().apply(table.panel(), execution).outliers();
    terminal.print(table(raw.without(outliers), fit));
    if (!outliers.isEmpty()) {
      terminal.print(
          row("unscreened", raw.score(fit.estimates()).all(), raw.scoreInterpolation().all()));
      terminal.note(
          String.format(
              Locale.ROOT,
              "outliers are neither scored nor interpolated between, except in the row"
                  + " 'unscreened'; there are %,d, of which %,d were hidden",
              outliers.size(),
              outliers.stream()
                  .filter(o -> Double.isNaN(hidden.training().value(o.step(), o.series())))
                  .count()));
    }
    return 0;
  }

  /** Returns a table of a fit's errors on the hidden cells, beside those of interpolation. */
  static String table(Holdout holdout, Fit fit) {
    Holdout.Scores model = holdout.score(fit.estimates());
    Holdout.Scores line = holdout.scoreInterpolation();
    return String.join(
        "\n",
        String.format(
            Locale.ROOT, ROW, "gaps", "cells", "RMSE", "95% coverage", "interpolation RMSE"),
        row("scattered", model.scattered(), line.scattered()),
        row("outages", model.outages(), line.outages()),
        row("all", model.all(), line.all()));
  }

  private static String row(String name, Score model, Score line) {
    if (model.count() == 0) {
      return String.format(Locale.ROOT, ROW, name, 0, "-", "-", "-");
    }
    return String.format(
        Locale.ROOT,
        "%-10s %9d %10.4g %12.1f%% %19.4g",
        name,
        model.count(),
        model.rmse(),
        100 * model.coverage(),
        line.rmse());
  }
}
