package fastlssm.cli.report;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.HeldOutError;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.cli.output.Findings;
import fastlssm.cli.output.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The content of {@code report.html}. */
public final class FitReport {
  /** The file's name. */
  public static final String NAME = "report.html";

  private FitReport() {}

  /** Returns the page of one panel of a fit, with notes such as how its input was read. */
  public static Page of(Fit fit, Estimates estimates, List<String> notes) {
    List<String> account = new ArrayList<>(FitDescription.of(fit.model(), estimates.panel()));
    account.add(FitDescription.run(fit));
    return page("Fit report", fit.model(), estimates, account, fit.heldOut(), fit.warnings(), notes)
        .section("Lower bound")
        .paragraph(
            "The lower bound on the log evidence after each iteration"
                + (fit.starts() > 1 ? " of the best start" : "")
                + ". It should rise and level off. Zoom past the first iterations to see the last"
                + " ones.")
        .lines("Iteration", "Lower bound", List.of(bounds(fit.trace())));
  }

  /** Returns the page of a panel that was filled with an existing model. */
  public static Page of(
      FittedModel model, Estimates estimates, List<String> warnings, List<String> notes) {
    return page(
        "Fill report",
        model,
        estimates,
        FitDescription.of(model, estimates.panel()),
        List.of(),
        warnings,
        notes);
  }

  private static Page page(
      String title,
      FittedModel model,
      Estimates estimates,
      List<String> account,
      List<HeldOutError> heldOut,
      List<String> warnings,
      List<String> notes) {
    Panel panel = estimates.panel();
    String span = panel.timeline().label(0) + " to " + panel.timeline().label(panel.steps() - 1);
    SeriesSource filled = SeriesSource.filled(estimates);
    Page page =
        new Page(title, "fastlssm · " + span)
            .facts(facts(model, panel, filled.outliers().size(), heldOut))
            .warnings(warnings)
            .section("Readings and filled gaps")
            .series(filled, 7)
            .section("What was fitted")
            .list(account);
    if (!model.assumptions().isEmpty()) {
      page.section("What was assumed")
          .paragraph(
              "Every estimate and band keeps these ranges. The options --bounds, --transform,"
                  + " --angles and --cumulative set them.")
          .list(
              model.assumptions().entrySet().stream()
                  .map(e -> e.getKey() + ": " + e.getValue())
                  .toList());
    }
    if (!heldOut.isEmpty()) {
      page.section("Error on held-out readings")
          .paragraph(
              "Readings were hidden in gaps like the table's own, and filled by a trial of this"
                  + " model: "
                  + Findings.heldOut(heldOut)
                  + ". Each error is in its series' unit.")
          .table(
              List.of("Series", "Readings", "RMSE", "Linear interpolation's RMSE"),
              heldOut.stream()
                  .map(
                      e ->
                          List.of(
                              e.series(),
                              Text.number(e.count()),
                              error(e.rmse()),
                              error(e.linearRmse())))
                  .toList());
    }
    if (!notes.isEmpty()) {
      page.section("Notes").list(notes);
    }
    List<String> dimensions = TableWriter.stateNames(model.latentDimension());
    float[][] means = stateMeans(estimates, dimensions.size());
    double[][] loadings = relative(model.loadings(), means);
    return page.section("Gaps")
        .paragraph("A row for each series. Darker means more missing; any gap leaves a tint.")
        .gaps(panel)
        .section("Latent states")
        .paragraph("The hidden patterns that the series share. Their sign and scale are arbitrary.")
        .series(states(panel, model.relevance(), means), 1)
        .section("Loadings")
        .paragraph(
            "How strongly each series follows each pattern, as the loading times the pattern's"
                + " size, relative to the series' strongest: blue with the pattern, red against"
                + " it.")
        .matrix(dimensions, model.names(), (j, m) -> loadings[m][j])
        .section("Dimension relevance")
        .paragraph(
            "Near 1, the data determine a dimension's loadings. Near 0, the fit has switched the"
                + " dimension off. If none is off, a larger --dim may fill the gaps better.")
        .bars(dimensions, model.relevance());
  }

  private static String error(double rmse) {
    return String.format(Locale.ROOT, "%.3g", rmse);
  }

  private static Map<String, String> facts(
      FittedModel model, Panel panel, int outliers, List<HeldOutError> heldOut) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Series", Text.number(panel.series()));
    facts.put("Time steps", Text.number(panel.steps()));
    facts.put("Missing cells", Text.number(panel.missing()));
    double percent = 100.0 * (double) panel.missing() / panel.steps() / panel.series();
    facts.put("Share missing", String.format(Locale.ROOT, "%.1f%%", percent));
    facts.put("Dimensions in use", model.effectiveDimension() + " of " + model.latentDimension());
    facts.put("Outliers", Text.number(outliers));
    if (!heldOut.isEmpty()) {
      HeldOutError all = Findings.overall(heldOut);
      facts.put("Held-out RMSE", error(all.rmse()));
      facts.put("Interpolation's RMSE", error(all.linearRmse()));
    }
    return facts;
  }

  /** Scales each loading by its state's size, since states differ widely in size. */
  private static double[][] relative(double[][] loadings, float[][] states) {
    double[] squares = new double[states.length];
    for (int j = 0; j < states.length; j++) {
      for (double x : states[j]) {
        squares[j] += x * x;
      }
    }
    for (double[] row : loadings) {
      Arrays.setAll(row, j -> row[j] * Math.sqrt(squares[j]));
      double largest = Arrays.stream(row).map(Math::abs).max().orElse(0);
      Arrays.setAll(row, j -> largest > 0 ? row[j] / largest : 0);
    }
    return loadings;
  }

  private static float[][] stateMeans(Estimates estimates, int dimension) {
    Panel panel = estimates.panel();
    float[][] means = new float[dimension][panel.steps()];
    for (int step = 0; step < panel.steps(); step++) {
      double[] state = estimates.stateMean(step);
      for (int j = 0; j < means.length; j++) {
        means[j][step] = (float) state[j];
      }
    }
    return means;
  }

  /** The dimensions in use come first, so that the picker opens on one. */
  private static SeriesSource states(Panel panel, double[] relevance, float[][] means) {
    int[] order =
        IntStream.range(0, means.length)
            .boxed()
            .sorted(Comparator.comparing(j -> relevance[j] <= 0.5))
            .mapToInt(j -> j)
            .toArray();
    List<String> dimensions =
        Arrays.stream(order)
            .mapToObj(j -> "x" + (j + 1) + (relevance[j] > 0.5 ? "" : " (off)"))
            .toList();
    Panel.Cells none = (step, j) -> Double.NaN;
    return new SeriesSource(
        panel.timeline(),
        panel.steps(),
        dimensions,
        none,
        (step, j) -> means[order[j]][step],
        none,
        true,
        "Posterior mean");
  }

  private static Line bounds(List<Progress> trace) {
    return new Line(
        "Lower bound",
        trace.stream().mapToDouble(Progress::iteration).toArray(),
        trace.stream().mapToDouble(Progress::bound).toArray());
  }
}
