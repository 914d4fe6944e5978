package fastlssm.cli.report;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.cli.output.HierarchyResult;
import fastlssm.data.Note;
import fastlssm.data.Score;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.HierarchicalStates;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The page of the {@code hierarchy} command. */
public final class HierarchyReport {
  private static final int WORST = 10;

  private HierarchyReport() {}

  /** Returns the page. */
  public static Page of(HierarchyResult result) {
    Panel y = result.responses();
    HierarchicalForecasts forecasts = result.forecasts();
    String span = y.timeline().label(0) + " to " + y.timeline().label(y.steps() - 1);
    Page page =
        new Page("Hierarchy report", "fastlssm · " + span)
            .facts(facts(result))
            .warnings(result.warnings())
            .section("Responses and forecasts")
            .paragraph(
                "Each forecast was made before its step was seen."
                    + (result.fit() == null
                        ? ""
                        : " The parameters were learned up to "
                            + y.timeline().label(result.train() - 1)
                            + ", so only later forecasts are a fair test."))
            .series(
                new SeriesSource(
                    y.timeline(),
                    y.steps(),
                    y.names(),
                    y::value,
                    forecasts.means()::value,
                    forecasts.standardDeviations()::value,
                    false,
                    "Forecast"),
                6)
            .section("What was fitted")
            .list(account(result))
            .section("Notes")
            .list(result.table().notes().stream().map(Note::text).toList());
    for (int level = 0; level < result.states().levels(); level++) {
      page.section("Coefficients: " + result.levelName(level))
          .series(states(result, level), level + 1 < result.states().levels() ? 1 : 3);
    }
    if (result.score().count() > 0) {
      page.section("The series with the largest errors")
          .table(
              List.of("Series", "Forecasts", "Mean squared error", "Within 95% interval"),
              worst(result));
    }
    page.section("Gaps").paragraph("A row for each series. Darker means more missing.").gaps(y);
    List<Progress> trace = result.trace();
    if (!trace.isEmpty()) {
      Line line =
          new Line(
              "Objective",
              trace.stream().mapToDouble(Progress::iteration).toArray(),
              trace.stream().mapToDouble(Progress::bound).toArray());
      page.section("Learning")
          .paragraph(
              "The log-likelihood, or its approximation, after each iteration. It should rise and"
                  + " level off.")
          .lines("Iteration", "Log-likelihood", List.of(line));
    }
    return page;
  }

  private static Map<String, String> facts(HierarchyResult result) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Series", Text.number(result.responses().series()));
    facts.put("Time steps", Text.number(result.responses().steps()));
    Score score = result.score();
    facts.put("Forecasts tested", Text.number(score.count()));
    if (score.count() > 0) {
      facts.put("Mean squared error", figure(score.meanSquaredError()));
      facts.put("Within 95% interval", percent(score.coverage()));
    }
    return facts;
  }

  private static List<String> account(HierarchyResult result) {
    HierarchicalParameters parameters = result.parameters();
    List<String> account = new ArrayList<>();
    account.add(
        "Each series is a regression on "
            + String.join(", ", parameters.coefficients())
            + ", with coefficients that drift.");
    for (int level = 1; level < parameters.levels().size(); level++) {
      double[][] a = parameters.levels().get(level).transition();
      double memory = IntStream.range(0, a.length).mapToDouble(j -> a[j][j]).sum() / a.length;
      account.add(
          String.format(
              Locale.ROOT,
              "Level %s has %s. From step to step they keep, on average, %.2f of their distance"
                  + " from the level above.",
              result.levelName(level),
              Text.count(result.states().names(level).size(), "node"),
              memory));
    }
    if (!parameters.shocks().isEmpty()) {
      account.add(
          "That applies to their lasting deviations alone. They follow the top at once, and also"
              + " draw shocks that last one step.");
    }
    if (parameters.standardised()) {
      account.add(
          "Each series was standardised, so the coefficients have no units. The forecasts are in"
              + " the response's.");
    }
    HierarchicalFit fit = result.fit();
    String origin = "The parameters were read from a file.";
    if (fit != null) {
      String iterations = Text.count(fit.trace().size(), "iteration");
      origin =
          "EM ran %s on the %s back end, and ended as: %s."
              .formatted(
                  iterations,
                  fit.states().backend(),
                  fit.stopReason().toString().replace('_', ' '));
    }
    account.add("Inference was " + result.states().method() + ". " + origin);
    return account;
  }

  private static SeriesSource states(HierarchyResult result, int level) {
    HierarchicalStates states = result.states();
    int d = result.parameters().coefficients().size();
    return new SeriesSource(
        result.responses().timeline(),
        states.steps(),
        result.stateNames(level),
        (step, k) -> Double.NaN,
        (step, k) -> states.mean(level, k / d, step)[k % d],
        (step, k) -> Math.sqrt(states.covariance(level, k / d, step)[k % d][k % d]),
        false,
        "Coefficient");
  }

  private static List<List<String>> worst(HierarchyResult result) {
    Panel y = result.responses();
    List<Score> scores =
        IntStream.range(0, y.series()).mapToObj(i -> result.score(i, i + 1)).toList();
    return IntStream.range(0, y.series())
        .boxed()
        .filter(i -> scores.get(i).count() > 0)
        .sorted(Comparator.comparingDouble(i -> -scores.get(i).meanSquaredError()))
        .limit(WORST)
        .map(
            i ->
                List.of(
                    y.names().get(i),
                    Text.number(scores.get(i).count()),
                    figure(scores.get(i).meanSquaredError()),
                    percent(scores.get(i).coverage())))
        .toList();
  }

  private static String figure(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
