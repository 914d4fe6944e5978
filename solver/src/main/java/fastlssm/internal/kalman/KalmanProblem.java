package fastlssm.internal.kalman;

import fastlssm.Panel;
import fastlssm.kernels.internal.memory.Sizes;

/**
 * A system with data that match it.
 *
 * @param system the system
 * @param panel the readings
 * @param controls the inputs of each step; no rows if there are none
 */
public record KalmanProblem(KalmanParameters system, Panel panel, double[][] controls)
    implements Places {
  private static final double[] NO_INPUTS = {};

  /** Refuses data that do not match the system. */
  public KalmanProblem {
    if (panel.series() != system.series()) {
      throw new IllegalArgumentException(
          "the data have " + panel.series() + " series, but C has " + system.series() + " rows");
    }
    if (system.varies() && system.length() != panel.steps()) {
      throw new IllegalArgumentException(
          "the data have " + panel.steps() + " steps, but the system has " + system.length());
    }
    if (system.inputs() > 0 && controls.length != panel.steps()) {
      throw new IllegalArgumentException(
          "the data have " + panel.steps() + " steps, but the inputs have " + controls.length);
    }
  }

  /** Returns the same data under another system. */
  KalmanProblem with(KalmanParameters other) {
    return new KalmanProblem(other, panel, controls);
  }

  @Override
  public String time(long step) {
    return "time " + panel.timeline().label((int) step);
  }

  @Override
  public String series(int index) {
    return "series '" + panel.names().get(index) + "'";
  }

  /** Returns the number of cells that are not gaps. */
  long readingCount() {
    return (long) panel.steps() * panel.series() - panel.missing();
  }

  int steps() {
    return panel.steps();
  }

  double[] inputs(int step) {
    return system.inputs() == 0 ? NO_INPUTS : controls[step];
  }

  /** Copies a row into out, and returns out. */
  double[] readings(int step, double[] out) {
    for (int m = 0; m < out.length; m++) {
      out[m] = panel.value(step, m);
    }
    return out;
  }

  /** Refuses a job that keeps so many vectors and matrices for each step, if they cannot fit. */
  void requireMemory(int vectors, int matrices) {
    double d = system.states();
    Sizes.require(
        "a run of " + steps() + " steps and " + system.states() + " states",
        steps() * (d * (vectors + matrices * d) + 2 * system.series()),
        steps() * d * d);
  }
}
