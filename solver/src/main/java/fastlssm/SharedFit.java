package fastlssm;

import java.util.List;

/**
 * A model that was fitted from sums. It has seen no panel's end, so forecast from {@link
 * FittedModel#apply}.
 *
 * @param model the parameters
 * @param bound the lower bound
 * @param trace the iterations of the start that was kept
 * @param stopReason why the fit ended
 * @param warnings what the user should know
 */
public record SharedFit(
    FittedModel model,
    double bound,
    List<Progress> trace,
    StopReason stopReason,
    List<String> warnings) {
  /** Copies the lists. */
  public SharedFit {
    trace = List.copyOf(trace);
    warnings = List.copyOf(warnings);
  }
}
