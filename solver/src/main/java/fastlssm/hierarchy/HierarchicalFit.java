package fastlssm.hierarchy;

import fastlssm.Progress;
import fastlssm.StopReason;
import java.util.List;

/**
 * The result of EM.
 *
 * @param parameters those of the best iteration
 * @param states the posterior over the training steps, under these parameters
 * @param trace each iteration, with the objective of {@link HierarchicalStates#logLikelihood}
 * @param stopReason why EM ended
 * @param warnings what the user should know
 */
public record HierarchicalFit(
    HierarchicalParameters parameters,
    HierarchicalStates states,
    List<Progress> trace,
    StopReason stopReason,
    List<String> warnings) {
  /** Copies the lists. */
  public HierarchicalFit {
    trace = List.copyOf(trace);
    warnings = List.copyOf(warnings);
  }
}
