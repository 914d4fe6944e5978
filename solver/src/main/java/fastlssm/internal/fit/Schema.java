package fastlssm.internal.fit;

import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.panel.Series;
import fastlssm.internal.variables.Encoding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model's layers stand on: how it reads the user's series, and the series that it sees.
 *
 * @param encoding the user's series
 * @param series the model's series, fitted or not
 * @param choice what was chosen; null for a model that never chose, such as the plain one
 * @param sought the cycles that were looked for before any was left out, which a resumed fit needs
 *     to hide the same readings and backtest the same seasons; null for a model that never chose
 */
public record Schema(
    Encoding encoding, List<Series> series, @Nullable Choice choice, @Nullable Candidates sought) {
  /** Returns the schema of a model that sees the series as they are. */
  static Schema plain(List<Series> series) {
    return new Schema(Encoding.plain(Series.names(series)), series, null, null);
  }

  /** Returns the same with the screen for outliers on or off. */
  public Schema screened(boolean on) {
    return new Schema(
        new Encoding(encoding.variables(), on, encoding.periods()), series, choice, sought);
  }

  /** Returns whether cycles follow the local clock. */
  public boolean localClock() {
    return choice != null && choice.localClock();
  }
}
