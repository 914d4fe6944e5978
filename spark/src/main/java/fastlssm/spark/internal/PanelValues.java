package fastlssm.spark.internal;

import fastlssm.Panel;
import java.io.Serializable;
import java.util.List;

/**
 * A panel in a form that can be sent and stored.
 *
 * @param grid its times
 * @param names its series, in ascending order
 * @param values {@code values[series][step]}, with NaN for a gap
 */
record PanelValues(Grid grid, List<String> names, double[][] values) implements Serializable {
  int steps() {
    return values[0].length;
  }

  Panel panel() {
    return Panel.of(steps(), names, (step, series) -> values[series][step])
        .withTimeline(grid.timeline());
  }
}
