package fastlssm.cli;

import fastlssm.Panel;
import java.util.List;
import java.util.stream.IntStream;

/** The rows at the end of a table in which the known inputs go on after the last reading. */
final class KnownInputs {
  private KnownInputs() {}

  /** Returns a panel without those rows. One that has no reading at all stays whole. */
  static Panel untilLastReading(Panel panel, List<String> inputs) {
    int steps = stepsWithReadings(panel, inputs);
    if (steps == panel.steps()) {
      return panel;
    }
    Panel head = Panel.of(steps, panel.names(), panel::value).withTimeline(panel.timeline());
    return panel.localClock().map(head::withLocalClock).orElse(head);
  }

  /** Says what a fit does with those rows, if there are any. */
  static void noteTrailing(Panel panel, List<String> inputs, Terminal terminal) {
    int steps = stepsWithReadings(panel, inputs);
    if (steps < panel.steps()) {
      terminal.note(
          "the rows from "
              + panel.timeline().label(steps)
              + " have no readings, and are filled; forecast --from this table forecasts them from"
              + " their inputs, and any other forecast starts after them");
    }
  }

  private static int stepsWithReadings(Panel panel, List<String> inputs) {
    int[] series =
        IntStream.range(0, panel.series())
            .filter(m -> !inputs.contains(panel.names().get(m)))
            .toArray();
    return IntStream.iterate(panel.steps(), n -> n > 0 && !inputs.isEmpty(), n -> n - 1)
        .filter(n -> IntStream.of(series).anyMatch(m -> !Double.isNaN(panel.value(n - 1, m))))
        .findFirst()
        .orElse(panel.steps());
  }
}
