package fastlssm;

import java.util.Locale;

/** The scale on which skewed, non-negative series are fitted. Results are in their own units. */
public enum Transformation {
  /** Whichever of the others fills held-out readings best. */
  AUTO,
  /** The readings as they are. */
  NONE,
  /** Their square roots, which suit counts. */
  SQRT,
  /** Their logarithms, which suit growth and concentrations. Zeros are allowed. */
  LOG;

  /** Returns the name in lower case, as the command line and the files spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
