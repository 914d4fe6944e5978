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

  /**
   * A fit needs at least so many copies of its readings, so a smaller heap adds nothing to its
   * peak.
   */
  private static final double NEEDED = 3.5;

  private final long cells;

  /** The size of the heap after the last sweep, or 0. */
  private long kept;

  Sweeper(List<Panel> panels) {
    cells = panels.stream().mapToLong(panel -> (long) panel.steps() * panel.series()).sum();
  }

  /**
   * Collects what reading left, and then whenever a large heap has grown by a quarter of a copy of
   * the readings.
   */
  void sweep() {
    double copy = (double) Double.BYTES * cells;
    long heap = Runtime.getRuntime().totalMemory();
    if (cells >= FEWEST_CELLS && (kept == 0 || heap >= Math.max(NEEDED * copy, kept + copy / 4))) {
      System.gc();
      kept = Runtime.getRuntime().totalMemory();
    }
  }
}
