package fastlssm.internal.layers.cycles;

import fastlssm.internal.holdout.Interpolation;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.SeriesSummary;
import fastlssm.internal.panel.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Finds the periods of series that have no dates, from the lines of their pooled periodogram. A
 * sharp cycle has lines at many multiples of its frequency, and the strongest need not be the
 * first.
 */
public final class PeriodSearch {
  private static final int MOST_STEPS = 16_384;
  private static final int MOST_SERIES = 32;
  private static final int MOST_PERIODS = 2;

  /** The points of the periodogram for each cycle in the record. */
  private static final int OVERSAMPLING = 4;

  /** The highest harmonic that the strongest line is tried as. */
  private static final int HIGHEST = 28;

  /** A longer period must account for this much more of the lines' power, for each multiple. */
  private static final double PARSIMONY = 0.01;

  /** A line of the spectrum, with its frequency in cycles for each step. */
  private record Line(double frequency, double power) {}

  private PeriodSearch() {}

  /** Returns up to two periods, in steps, the stronger first. */
  public static List<Double> in(Sequences data) {
    Frame frame = Collections.max(data.frames(), Comparator.comparingInt(Frame::steps));
    int steps = Math.min(frame.steps(), MOST_STEPS);
    List<Line> lines = steps < 16 ? List.of() : lines(frame.columns(), steps);
    DoubleStream.Builder periods = DoubleStream.builder();
    double all = lines.stream().mapToDouble(Line::power).sum();
    for (int found = 0; found < MOST_PERIODS && !lines.isEmpty(); found++) {
      Line strongest = Collections.max(lines, Comparator.comparingDouble(Line::power));
      if (strongest.power < 0.05 * all) {
        break;
      }
      int best = 1;
      double highest = 0;
      for (int k = 1; k <= HIGHEST && 2.5 * k <= strongest.frequency * steps; k++) {
        double base = strongest.frequency / k;
        double covered =
            lines.stream().filter(line -> onComb(line, base, steps)).mapToDouble(Line::power).sum();
        if (covered / all - PARSIMONY * k > highest) {
          highest = covered / all - PARSIMONY * k;
          best = k;
        }
      }
      double period = best / strongest.frequency;
      boolean whole = Math.abs(best / Math.rint(period) - strongest.frequency) * steps < 0.3;
      period = whole ? Math.rint(period) : Math.rint(period * 1e4) / 1e4;
      // Seven periods are tried as a week in any case.
      double day = whole && period % 7 == 0 && period > 84 && best % 7 == 0 ? period / 7 : period;
      periods.add(day);
      double base = 1 / (day > 12 && found == 0 ? 7 * day : day);
      lines =
          lines.stream()
              .filter(line -> !line.equals(strongest) && !onComb(line, base, steps))
              .toList();
    }
    return periods.build().filter(period -> period >= 2).distinct().boxed().toList();
  }

  private static boolean onComb(Line line, double base, int steps) {
    return Math.abs(Math.IEEEremainder(line.frequency, base)) * steps < 0.5;
  }

  /** Returns the peaks that stand further above their surroundings than noise would by chance. */
  private static List<Line> lines(double[][] columns, int steps) {
    int size = Integer.highestOneBit(2 * OVERSAMPLING * steps - 1);
    double[] power = new double[size / 2 + 2];
    // The fullest series, in an order that does not depend on that of the columns.
    Arrays.stream(columns)
        .map(column -> changes(column, steps))
        .filter(changes -> changes.length > 0)
        .sorted(Comparator.comparingDouble(changes -> -Arrays.stream(changes).map(Math::abs).sum()))
        .limit(MOST_SERIES)
        .forEach(changes -> Fourier.addPeriodogram(changes, size, power));
    double perCycle = (double) size / steps;
    double threshold = Math.log(steps) + 8;
    List<Line> lines = new ArrayList<>();
    for (int i = (int) Math.ceil(2.5 * perCycle); i <= size / 2; i++) {
      if (power[i] > power[i - 1] && power[i] >= power[i + 1]) {
        double[] around =
            Arrays.copyOfRange(
                power,
                (int) Math.max(perCycle, i - 16 * perCycle),
                (int) Math.min(size / 2.0, i + 16 * perCycle));
        Arrays.sort(around);
        // The lower third, as lines may fill the rest; an exponential's mean is 2.5 times that.
        if (power[i] > threshold * 2.5 * around[around.length / 3]) {
          double left = Math.log(power[i - 1] / power[i]);
          double right = Math.log(power[i + 1] / power[i]);
          double frequency = (i + (left - right) / (2 * (left + right))) / size;
          lines.add(new Line(frequency, power[i] / Math.pow(Math.sin(Math.PI * frequency), 2)));
        }
      }
    }
    return lines;
  }

  /**
   * Returns the standardised changes of a series, which flatten a red spectrum. Gaps are bridged by
   * straight lines. A series that is mostly gaps, or that never changes, gives none.
   */
  private static double[] changes(double[] column, int steps) {
    double[] y = Arrays.copyOfRange(column, column.length - steps, column.length);
    if (SeriesSummary.of(List.of(y)).count() < steps / 4) {
      return new double[0];
    }
    double[] line = Interpolation.linear(y, (a, b) -> a - b);
    double[] changes = new double[steps - 1];
    Arrays.setAll(changes, n -> line[n + 1] - line[n]);
    SeriesSummary summary = SeriesSummary.of(List.of(changes));
    return summary.deviation() > 1e-9 * Math.abs(summary.mean())
        ? new Transform(summary.mean(), summary.deviation()).forward(changes)
        : new double[0];
  }
}
