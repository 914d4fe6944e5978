package fastlssm.bench;

import picocli.CommandLine.Command;

/** The entry point of {@code bench/run}. */
@Command(
    name = "bench/run",
    mixinStandardHelpOptions = true,
    scope = picocli.CommandLine.ScopeType.INHERIT,
    subcommands = {
      JmhCommand.class,
      RatiosCommand.class,
      RegressionCommand.class,
      ForksCommand.class,
      PeerSide.class,
      JdemetraSide.class
    },
    footer = "  peers    Compares with BayesPy, statsmodels and JDemetra+.")
public final class Bench {
  private Bench() {}

  /** Runs a command and exits. */
  public static void main(String[] args) {
    System.exit(
        new picocli.CommandLine(new Bench())
            .setUnmatchedOptionsArePositionalParams(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }
}
