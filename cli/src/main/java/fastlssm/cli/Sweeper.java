package fastlssm.cli;

import fastlssm.Panel;
import java.util.List;

/**
 * Collects garbage between the stages of a large fit. A stage leaves large arrays that have lived
 * long, and the JVM would sooner grow the heap for the next stage than look for those.
 */
final class Sweeper {
  /** The garbage of a smaller fit is little beside the JVM itself. */
  private static final long FEWEST_CELLS = 1_000_000;

  private final long cells;
  private long kept;

  Sweeper(List<Panel> panels) {
    cells = panels.stream().mapToLong(panel -> (long) panel.steps() * panel.series()).sum();
  }

  /** Collects if the heap has gained half as much as a copy of the readings since the last time. */
  void sweep() {
    if (cells >= FEWEST_CELLS && used() - kept >= Float.BYTES * cells) {
      System.gc();
      kept = used();
    }
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
