package fastlssm.internal.layers.cycles;

import fastlssm.Timeline;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.kernels.internal.series.SharedRegression;

/**
 * The regressors of the cycles: 1, then √2 cos and √2 sin of each frequency. Over whole periods
 * they are orthonormal.
 *
 * @param frequencies cycles for each unit of {@link Timeline#position}
 */
public record Harmonics(double[] frequencies) {

  /** Returns the number of regressors. */
  public int terms() {
    return 1 + 2 * frequencies.length;
  }

  /** Returns the angle by which a term turns in one step. */
  public double turn(int term, double spacing) {
    return term == 0 ? 0 : 2 * Math.PI * frequencies[(term - 1) / 2] * spacing;
  }

  /** Returns the regressors at the steps of a timeline, as a clock shows them. */
  public SharedRegression.Design on(Timeline timeline, UtcOffsets clock) {
    return new SharedRegression.Design() {
      @Override
      public int terms() {
        return Harmonics.this.terms();
      }

      @Override
      public void rows(int from, int count, double[] out) {
        double first = timeline.position(from);
        double spacing = timeline.spacing();
        if (clock.changesBefore(first) == clock.changesBefore(first + (count - 1) * spacing)) {
          write(first + clock.at(first), spacing, count, out);
          return;
        }
        double[] row = new double[terms()];
        for (int n = 0; n < count; n++) {
          write(first + n * spacing + clock.at(first + n * spacing), spacing, 1, row);
          System.arraycopy(row, 0, out, n * row.length, row.length);
        }
      }
    };
  }

  /** Turns each pair step by step, which over a chunk loses nothing and saves the sines. */
  private void write(double position, double spacing, int count, double[] out) {
    int k = terms();
    for (int n = 0; n < count; n++) {
      out[n * k] = 1;
    }
    for (int term = 1; term < k; term += 2) {
      double angle = 2 * Math.PI * (frequencies[term / 2] * position % 1);
      double c = Math.sqrt(2) * Math.cos(angle);
      double s = Math.sqrt(2) * Math.sin(angle);
      double cos = Math.cos(turn(term, spacing));
      double sin = Math.sin(turn(term, spacing));
      for (int p = term; p < count * k; p += k) {
        out[p] = c;
        out[p + 1] = s;
        double next = c * cos - s * sin;
        s = s * cos + c * sin;
        c = next;
      }
    }
  }
}
