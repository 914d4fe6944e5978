package fastlssm.cli;

import fastlssm.cli.output.FillRules;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code fit} and {@code fill} that shape the tables, and not the model. */
final class FillOptions {
  @Option(
      names = "--replace-outliers",
      description = "Put each outlier's estimate, not its reading, in filled.csv.")
  boolean replaceOutliers;

  @Option(
      names = "--max-gap",
      paramLabel = "STEPS",
      description = "Leave gaps of more steps than this empty (default: fill all).")
  @Nullable Integer maxGap;

  @Mixin IntervalOption interval = new IntervalOption();

  /**
   * Returns the rules, or says which option is wrong.
   *
   * @param plain whether --plain was given
   * @param noOutliers whether --no-outliers was
   */
  FillRules rules(boolean plain, boolean noOutliers) {
    if (maxGap != null && maxGap < 0) {
      throw new IllegalArgumentException("--max-gap must be 0 steps or more, not " + maxGap);
    }
    if (replaceOutliers && (plain || noOutliers)) {
      throw new IllegalArgumentException(
          (plain ? "--plain" : "--no-outliers")
              + " trusts every reading, so it cannot take --replace-outliers");
    }
    return new FillRules(
        !plain,
        replaceOutliers,
        maxGap == null ? OptionalInt.empty() : OptionalInt.of(maxGap),
        interval.probability());
  }
}
