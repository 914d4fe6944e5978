package fastlssm.cli.report;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StopReason;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What was fitted, in plain words. */
final class FitDescription {
  private FitDescription() {}

  static List<String> of(FittedModel model, Panel panel) {
    List<String> cycles = model.cycles();
    int kept = model.effectiveDimension();
    return List.of(
        cycles.isEmpty()
            ? "No repeating cycle was fitted."
            : "Each series has its own repeating cycles: "
                + String.join(", ", cycles)
                + "."
                + clock(model, panel),
        kept == 0
            ? "The fit uses no pattern shared between series, so one series does not help to fill"
                + " another."
            : "The series share "
                + Text.count(kept, "hidden pattern")
                + " (latent dimensions), out of "
                + model.latentDimension()
                + " allowed. Through them, the readings of one series fill the gaps of another.",
        residuals(model.residualPersistence())
            + model
                .residualModel()
                .map(kind -> " The residual model is '" + kind + "'.")
                .orElse(""),
        switch (model.transform()) {
          case SQRT -> "Skewed series were fitted as square roots. Results are in their own units.";
          case LOG -> "Skewed series were fitted as logarithms. Results are in their own units.";
          case NONE, AUTO -> "No series was transformed.";
        },
        model.calibrated()
            ? "The error bars were corrected on readings that were held out for the purpose."
            : "The error bars are the model's own, and were not corrected on held-out readings.");
  }

  private static String clock(FittedModel model, Panel panel) {
    if (panel.localClock().isEmpty()) {
      return "";
    }
    return model.followsLocalClock() ? " They follow the local clock." : " They follow UTC.";
  }

  private static String residuals(double[] persistence) {
    double[] lasting = Arrays.stream(persistence).filter(phi -> phi != 0).sorted().toArray();
    if (lasting.length == 0) {
      return "What remains of each series is treated as noise, unrelated from step to step.";
    }
    return String.format(
        Locale.ROOT,
        "In %,d of %,d series, a departure from the model carries over to the next step (median"
            + " persistence %.3f), so the readings on either side of a gap also shape its fill.",
        lasting.length,
        persistence.length,
        lasting[lasting.length / 2]);
  }

  static String run(Fit fit) {
    String ending =
        switch (fit.stopReason()) {
          case CONVERGED -> "converged";
          case ITERATION_LIMIT -> "reached its limit of iterations before it converged";
          case BOUND_FELL -> "stopped because its lower bound fell";
          case CANCELLED -> "was cancelled";
        };
    return "The fit "
        + ending
        + (fit.starts() > 1 ? ". The best of its " + fit.starts() + " starts ran " : ". It ran ")
        + Text.count(fit.trace().size(), "iteration")
        + " on the "
        + fit.backend()
        + " back end, with "
        + Text.count(fit.threads(), "thread")
        + "."
        + (fit.stopReason() == StopReason.BOUND_FELL ? " Check the results before use." : "");
  }
}
