package fastlssm.bench;

import picocli.CommandLine.Command;

/** The entry point of {@code bench/run}. */
@Command(
    name = "bench/run",
    mixinStandardHelpOptions = true,
    scope = picocli.CommandLine.ScopeType.INHERIT,
    subcommands = {JmhCommand.class, RatiosCommand.class, RegressionCommand.class, PeerSide.class},
    footer = "  peers    Compares with BayesPy and statsmodels on the weather workload.")
public final class Bench {
  private Bench() {}

  /** Runs a command and exits. */
  public static void main(String[] args) {
    System.exit(
        new picocli.CommandLine(new Bench())
            .setUnmatchedOptionsArePositionalParams(true)
            .execute(args));
  }
}
