package fastlssm.hierarchy;

import java.util.Locale;

/** How the states are inferred. At convergence all three give the same means. */
public enum Method {
  /** {@link #EXACT} while all nodes together have at most 64 coefficients, and else factorial. */
  AUTO,
  /** All nodes as one state. Time is cubic in their number; over 600 coefficients are refused. */
  EXACT,
  /** An independent chain for each node. Linear in the series; its variances are too small. */
  VARIATIONAL,
  /** Expectation propagation. Linear in the series, and closer to exact than variational. */
  FACTORIAL;

  /** Returns the name in lower case, as {@code summary.json} spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
