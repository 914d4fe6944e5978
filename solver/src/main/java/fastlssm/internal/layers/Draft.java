package fastlssm.internal.layers;

import fastlssm.internal.layers.calibration.Correction;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fit under way: what a layer may look at while it is fitted, and what it may add. */
public final class Draft {
  private final Settings settings;
  private final Choice choice;
  private final List<Series> series;
  private final Remainder remainder;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable StateLayer start;
  private @Nullable Correction correction;
  private @Nullable Search search;

  /** Starts a fit of the given structure, on data that hold the given series. */
  public Draft(Settings settings, Choice choice, Plan plan, Sequences data, List<Series> series) {
    this.settings = settings;
    this.choice = choice;
    this.series = series;
    remainder = new Remainder(plan, data, series);
  }

  /** Sets the states from which VB-EM starts, and the correction of the error bars, if any. */
  public Draft from(@Nullable StateLayer start, @Nullable Correction correction) {
    this.start = start;
    this.correction = correction;
    return this;
  }

  Settings settings() {
    return settings;
  }

  Choice choice() {
    return choice;
  }

  @Nullable StateLayer start() {
    return start;
  }

  @Nullable Correction correction() {
    return correction;
  }

  /** Returns every series, fitted or not. */
  public List<Series> series() {
    return series;
  }

  /** Returns what the layers so far leave. */
  public Remainder remainder() {
    return remainder;
  }

  /** Returns the layer of a class, among those that have been fitted. */
  <T extends Layer> T layer(Class<T> type) {
    return Layer.only(type, remainder.components().stream().map(c -> c.endingAt(0)).toList());
  }

  void searched(Search found) {
    search = found;
  }

  /** Returns how VB-EM went. */
  public Search search() {
    return Objects.requireNonNull(search);
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns what the user should know of the layers so far. */
  public List<String> warnings() {
    return warnings;
  }
}
