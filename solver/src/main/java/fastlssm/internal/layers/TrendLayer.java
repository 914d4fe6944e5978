package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;
import java.util.List;

/**
 * A straight line through each series that clearly has one. The states revert to a mean, so without
 * it a gap at either end of a trend would be filled from the middle.
 *
 * @param origin the time from which the lines are measured, as a {@link Timeline#position}
 * @param levels each row's line at that time
 * @param slopes its rise for each unit of time; 0 for a series with no trend
 */
public record TrendLayer(double origin, double[] levels, double[] slopes) implements Layer {
  /** The layer when no series has a trend. */
  public static final TrendLayer NONE = new TrendLayer(0, new double[0], new double[0]);

  /** The name under which the choice of cycles may leave it out. */
  public static final String NAME = "trend";

  /** The t statistic, under AR(1) noise, that a slope needs. Random walks seldom reach it. */
  private static final double SIGNIFICANT = 6;

  /** The share of a series' variance that its line must explain. */
  private static final double WORTHWHILE = 0.1;

  /** Fits each series' line by least squares. Several panels share no line, and get none. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    Sequences data = remainder.data();
    Candidates wanted = draft.choice().cycles();
    if (!wanted.shapes() || wanted.without().contains(NAME) || data.frames().size() > 1) {
      return NONE.apply(remainder);
    }
    double[][] values = remainder.values()[0];
    double[] levels = new double[values.length];
    double[] slopes = new double[values.length];
    remainder
        .plan()
        .forEach(
            values.length,
            row -> {
              double[] line = line(values[row]);
              levels[row] = line[0];
              slopes[row] = line[1] / data.timeline().spacing();
            });
    boolean any = Arrays.stream(slopes).anyMatch(slope -> slope != 0);
    return (any ? new TrendLayer(data.timeline().position(0), levels, slopes) : NONE)
        .apply(remainder);
  }

  /** Returns the level at step 0 and the rise in a step, or zeros if the line is not clear. */
  private static double[] line(double[] y) {
    double count = 0, sumT = 0, sumY = 0, tt = 0, ty = 0, yy = 0;
    for (int n = 0; n < y.length; n++) {
      double t = n & Gaps.present(y[n]);
      double value = Gaps.orZero(y[n]);
      count -= (double) Gaps.present(y[n]);
      sumT += t;
      sumY += value;
      tt += t * t;
      ty += t * value;
      yy += value * value;
    }
    tt -= sumT * sumT / count;
    ty -= sumT * sumY / count;
    yy -= sumY * sumY / count;
    double slope = ty / tt;
    if (count < 4 || !(slope * ty > WORTHWHILE * yy)) {
      return new double[2];
    }
    double level = (sumY - slope * sumT) / count;
    double changes = 0;
    double previous = Double.NaN;
    for (int n = 0; n < y.length; n++) {
      double left = y[n] - level - slope * n;
      changes += Gaps.orZero((left - previous) * (left - previous));
      previous = Double.isNaN(left) ? previous : left;
    }
    double squares = Math.max(yy - slope * ty, 1e-14 * yy);
    double persistence = Math.max(0, 1 - changes / (2 * squares));
    double inflation = Math.min(count, (1 + persistence) / (1 - persistence));
    boolean clear = slope * ty > SIGNIFICANT * SIGNIFICANT * inflation * squares / (count - 2);
    return clear ? new double[] {level, slope} : new double[2];
  }

  @Override
  public Component apply(Remainder remainder) {
    return on(remainder.data().frames());
  }

  @Override
  public Component extend(Frame future) {
    return on(List.of(future));
  }

  @Override
  public Layer recurring(double seen) {
    return NONE;
  }

  private Component on(List<Frame> frames) {
    double[] starts = frames.stream().mapToDouble(f -> f.timeline().position(0) - origin).toArray();
    return new Lines(this, starts, frames.get(0).timeline().spacing());
  }

  /** The lines over sequences that start at the given times after the origin. */
  private record Lines(TrendLayer layer, double[] starts, double spacing) implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      return isZero()
          ? 0
          : layer.levels[row] + layer.slopes[row] * (starts[sequence] + step * spacing);
    }

    @Override
    public boolean isZero() {
      return layer.slopes.length == 0;
    }

    @Override
    public Layer endingAt(int sequence) {
      return layer;
    }
  }

  @Override
  public void store(Fields fields) {
    if (slopes.length > 0) {
      fields.root().put("trend_origin", origin);
      fields.putEach("trend", row -> object("level", levels[row], "slope", slopes[row]));
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(Stored file) {
    return file.root().has("trend_origin")
        ? new TrendLayer(
            file.root().get("trend_origin").number(),
            file.numbers("trend", line -> line.get("level").number()),
            file.numbers("trend", line -> line.get("slope").number()))
        : NONE;
  }
}
