package fastlssm.cli;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for lower.csv and upper.csv. */
final class IntervalOption {
  @Option(
      names = "--interval",
      paramLabel = "P",
      description =
          "Also write lower.csv and upper.csv, which hold a reading with this probability, such"
              + " as 0.95 or 95.")
  @Nullable String text;

  /** Returns the probability, between 0 and 1, if one was given. */
  OptionalDouble probability() {
    if (text == null) {
      return OptionalDouble.empty();
    }
    if (text.matches("(\\d+\\.?\\d*|\\.\\d+)%?")) {
      BigDecimal number = new BigDecimal(text.replace("%", ""));
      boolean percent = text.endsWith("%") || number.compareTo(BigDecimal.ONE) > 0;
      double probability = number.movePointLeft(percent ? 2 : 0).doubleValue();
      if (probability > 0 && probability < 1) {
        return OptionalDouble.of(probability);
      }
    }
    throw new IllegalArgumentException(
        "--interval takes a probability below 1, such as 0.95, or a percentage such as 95, not "
            + text);
  }
}
