package fastlssm.internal.fit;

import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fit under way: what a layer may look at while it is fitted, and what it may add. */
public final class Draft {
  /**
   * What the state-space model saw, and how its fit went.
   *
   * @param search the runs of VB-EM
   * @param counts the number of readings of each row of C
   * @param meanSquares their mean square, which is the variance about the cycles
   */
  public record Training(Search search, long[] counts, double[] meanSquares) {}

  private final Settings settings;
  private final List<String> warnings = new ArrayList<>();
  private List<Series> series;
  private Remainder remainder;
  private @Nullable Training training;

  Draft(Settings settings, Plan plan, Sequences data, List<Series> series) {
    this.settings = settings;
    this.series = series;
    remainder = new Remainder(plan, data, series);
  }

  /** Returns the options. */
  public Settings settings() {
    return settings;
  }

  /** Returns every series, fitted or not. */
  public List<Series> series() {
    return series;
  }

  /** Returns what the layers so far leave. */
  public Remainder remainder() {
    return remainder;
  }

  /** Returns the layers so far as a model, with its estimates for the data. */
  public Decomposition soFar() {
    return new Decomposition(series, remainder.data(), remainder.components(), remainder.plan());
  }

  /** Changes each row's unit by a factor. Only the first layer may, before it returns. */
  public void rescale(double[] factors) {
    series =
        series.stream()
            .map(
                s ->
                    s.fitted()
                        ? new Series(s.name(), s.row(), s.transform().rescaled(factors[s.row()]))
                        : s)
            .toList();
    remainder = new Remainder(remainder.plan(), remainder.data(), series);
  }

  /** Records the fit of the state-space model, for the layers after it. */
  public void trained(Training found) {
    training = found;
  }

  /** Returns what {@link #trained} recorded. */
  public Training training() {
    return Objects.requireNonNull(training);
  }

  /** Adds something that the user should know. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return warnings;
  }
}
