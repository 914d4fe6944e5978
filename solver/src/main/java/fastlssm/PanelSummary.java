package fastlssm;

import fastlssm.internal.panel.SeriesSummary;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * The names, means and spreads of the series in some panels: what a fit from sums must know before
 * it starts. Immutable. The serial form is for transport within one release.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does take it on a class.
public final class PanelSummary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each series, in order of first appearance. */
  final LinkedHashMap<String, SeriesSummary> series = new LinkedHashMap<>();

  private PanelSummary() {}

  /** Summarises a panel. */
  public static PanelSummary of(Panel panel) {
    PanelSummary summary = new PanelSummary();
    for (int m = 0; m < panel.series(); m++) {
      summary.series.put(
          panel.names().get(m), SeriesSummary.of(List.of(panel.frame().columns()[m])));
    }
    return summary;
  }

  /** Returns the summary of both sets of panels, with series matched by name. */
  public PanelSummary plus(PanelSummary other) {
    PanelSummary sum = new PanelSummary();
    sum.series.putAll(series);
    other.series.forEach((name, summary) -> sum.series.merge(name, summary, SeriesSummary::plus));
    return sum;
  }
}
