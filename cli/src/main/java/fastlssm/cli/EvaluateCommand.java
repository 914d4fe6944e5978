package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.Backtest;
import fastlssm.data.Holdout;
import fastlssm.data.Score;
import fastlssm.data.Table;
import fastlssm.kernels.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm evaluate}. */
@Command(
    name = "evaluate",
    description =
        "Hides a fifth of the cells and every tenth day, fits, and scores the filled gaps beside"
            + " linear interpolation. With --horizon, scores forecasts instead.",
    footer = {
      "%nExamples:",
      "  fastlssm evaluate stations.csv",
      "  fastlssm evaluate stations.csv --horizon 144"
    })
final class EvaluateCommand implements Callable<Integer> {
  private static final String ROW = "%-10s %9s %10s %13s %19s";

  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description =
          "Fit the earlier rows, forecast H steps from origins in the later rows, and score that"
              + " beside the last value and the last season.")
  @Nullable Integer horizon;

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
    Table table = reading.read(file, options.series.inputs, terminal);
    options.check(List.of(table.panel()), terminal);
    if (horizon == null) {
      scoreFills(model, table.panel());
    } else {
      scoreForecasts(model, table.panel(), horizon);
    }
    return 0;
  }

  private void scoreForecasts(StateSpaceModel model, Panel panel, int steps) throws IOException {
    Backtest backtest = Backtest.of(panel, steps);
    if (options.periods.length > 0) {
      backtest = backtest.withSeason((int) Math.round(options.periods[0]));
    }
    Panel training = backtest.training();
    Fit fit = ModelOptions.fit(terminal, model, List.of(training));
    terminal.stage("scoring the forecasts");
    List<Outlier> outliers = outliers(fit, panel);
    Backtest.Result result = backtest.without(outliers).score(fit.model(), execution());
    List<Integer> origins = result.origins();
    terminal.note(
        String.format(
            Locale.ROOT,
            "fitted on the first %,d of %,d rows, and forecast from %,d origin%s from %s to %s; %s",
            training.steps(),
            panel.steps(),
            origins.size(),
            origins.size() == 1 ? "" : "s",
            panel.timeline().label(origins.get(0)),
            panel.timeline().label(origins.get(origins.size() - 1)),
            result.season() == 1
                ? "there is no season, unless --period gives one"
                : "a season is " + result.season() + " steps"));
    if (!outliers.isEmpty()) {
      terminal.note(
          String.format(
              Locale.ROOT,
              "outliers are neither scored nor repeated by a baseline; there are %,d",
              outliers.size()));
    }
    if (options.resume != null) {
      terminal.warning("the scores flatter a resumed model that has seen the later rows");
    }
    BacktestTable scores = new BacktestTable(result);
    terminal.print(scores.text());
    scores.warnings().forEach(terminal::warning);
  }

  /** The screen uses no fitted parameter, so it cannot excuse the model's own errors. */
  private List<Outlier> outliers(Fit fit, Panel panel) {
    return options.plain || options.noOutliers
        ? List.of()
        : fit.model().apply(panel, execution()).outliers();
  }

  private Execution execution() {
    return Execution.of(options.engine.backend, options.engine.threads);
  }

  private void scoreFills(StateSpaceModel model, Panel panel) throws IOException {
    Holdout hidden = Holdout.of(panel, options.seed, model.inputs());
    Fit fit = ModelOptions.fit(terminal, model, List.of(hidden.training()));
    terminal.stage("scoring the fills");
    Holdout raw = hidden.withAnglesOf(fit.model());
    List<Outlier> outliers = outliers(fit, panel);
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
