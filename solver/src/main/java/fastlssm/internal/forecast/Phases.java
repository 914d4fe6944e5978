package fastlssm.internal.forecast;

import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.panel.Frame;
import java.util.List;

/**
 * A season over the steps of one frame.
 *
 * @param size the entries in its table
 * @param period its length, to the nearest step
 * @param entries the entry of each step
 */
record Phases(int size, int period, int[] entries) {
  static List<Phases> of(List<Season> seasons, Frame frame) {
    return seasons.stream()
        .map(
            s ->
                new Phases(s.size(), (int) Math.round(s.steps(frame.timeline())), s.entries(frame)))
        .toList();
  }
}
