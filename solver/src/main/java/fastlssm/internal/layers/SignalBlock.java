package fastlssm.internal.layers;

import fastlssm.internal.vb.Projection;

/**
 * The series' signals over some steps of one sequence.
 *
 * @param whole the same at every step
 * @param from the first of the steps
 */
record SignalBlock(Component whole, Projection.Block states, Projection[] signals, int from)
    implements Component {
  @Override
  public double mean(int sequence, int row, int step) {
    return whole.mean(sequence, row, step);
  }

  @Override
  public void addMeans(int sequence, int row, int first, double factor, double[] values) {
    states.addMeans(signals[row], first - from, factor, values);
  }

  @Override
  public void addVariance(int sequence, int row, int step, Variance sum) {
    sum.shared += states.variances(signals[row])[step - from];
  }

  @Override
  public Layer endingAt(int sequence) {
    return whole.endingAt(sequence);
  }
}
