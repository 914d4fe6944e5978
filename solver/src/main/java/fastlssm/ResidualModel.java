package fastlssm;

import java.util.Locale;

/** How the part of each series that the latent states leave is modelled. */
public enum ResidualModel {
  /** Whichever of the others fills held-out readings best. */
  AUTO,
  /** AR(1) plus noise, fitted after the states. */
  SEPARATE,
  /** AR(1), learned together with the states. */
  JOINT,
  /** A random walk, which fills what is left by linear interpolation. */
  WALK;

  /** Returns the name in lower case, as the command line and the files spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
