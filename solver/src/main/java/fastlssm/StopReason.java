package fastlssm;

import java.util.Locale;

/** Why an iterative fit ended. */
public enum StopReason {
  /** The last iteration raised the objective by less than the tolerance, and did not lower it. */
  CONVERGED,
  /** The iterations ran out. */
  ITERATION_LIMIT,
  /** The objective fell by more than rounding explains. Do not trust the fit unseen. */
  BOUND_FELL,
  /** The caller cancelled. The result is that of the iterations that had finished. */
  CANCELLED;

  /** Returns the name in lower case, as {@code summary.json} spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
