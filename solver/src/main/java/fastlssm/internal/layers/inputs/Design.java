package fastlssm.internal.layers.inputs;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The regressors that all series share, over the sequences laid end to end. Beside the inputs they
 * hold whatever time alone could explain, so that an input gets no credit for a trend or a cycle
 * that it merely shares with a series.
 */
public final class Design {
  /** A season's table is allowed for if the record holds it this many times. */
  private static final int REPEATS = 3;

  /** A finer table of the year would hold the holidays, so the year then has only harmonics. */
  private static final int FINEST_YEAR = 60;

  /** The tables and the levels are removed in turn, this many times over. */
  private static final int SWEEPS = 4;

  final List<Input> inputs;

  /** The values by input and step. */
  final List<double[]> values;

  /** A constant, a line and the harmonics. */
  final List<double[]> calendar = new ArrayList<>();

  private final List<int[]> tables = new ArrayList<>();
  private final int[] sequences;

  /** Which period of the longest table each step lies in. */
  private final int[] periods;

  /** Lays out the inputs of some data, and the cycles that those could show. */
  public Design(Sequences data, List<Input> inputs, Candidates cycles) {
    this.inputs = inputs;
    values = inputs.stream().map(x -> joined(data, f -> f.inputs().column(x.name()))).toList();
    int[] lengths = data.lengths();
    sequences =
        IntStream.range(0, lengths.length)
            .flatMap(s -> IntStream.range(0, lengths[s]).map(n -> s))
            .toArray();
    double[] times = joined(data, Frame::localPositions);
    calendar.add(Arrays.stream(times).map(t -> 1).toArray());
    calendar.add(
        IntStream.range(0, times.length).mapToDouble(n -> n / (double) times.length).toArray());
    for (Cycle cycle : Cycle.candidates(data.timeline(), data.steps(), cycles)) {
      for (double f : cycle.frequencies()) {
        double turn = 2 * Math.PI * f;
        calendar.add(Arrays.stream(times).map(t -> Math.sin(turn * (t - times[0]))).toArray());
        calendar.add(Arrays.stream(times).map(t -> Math.cos(turn * (t - times[0]))).toArray());
      }
    }
    double longest = 1;
    for (Season season : Season.candidates(data.timeline(), data.steps(), cycles)) {
      if (REPEATS * season.steps(data.timeline()) <= (double) data.steps()
          && !(season.name().equals("annual") && season.size() > FINEST_YEAR)) {
        tables.add(
            data.frames().stream().flatMapToInt(f -> Arrays.stream(season.entries(f))).toArray());
        longest = Math.max(longest, season.steps(data.timeline()));
      }
    }
    int period = (int) Math.round(longest);
    periods = IntStream.range(0, times.length).map(n -> n / period).toArray();
  }

  private static double[] joined(Sequences data, Function<Frame, double[]> column) {
    return data.frames().stream().map(column).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the steps at which a series and every input that varies are known. */
  int[] usable(double[] series) {
    IntStream steps = IntStream.range(0, series.length).filter(n -> !Double.isNaN(series[n]));
    for (int j = 0; j < inputs.size(); j++) {
      double[] x = values.get(j);
      steps = inputs.get(j).terms() == 0 ? steps : steps.filter(n -> !Double.isNaN(x[n]));
    }
    return steps.toArray();
  }

  /** Returns about how many means {@link #deseasoned} takes out at some steps. */
  int phases(int[] steps) {
    return tables.stream()
        .mapToInt(entries -> (int) Arrays.stream(steps).map(n -> entries[n]).distinct().count())
        .max()
        .orElse(0);
  }

  /** Returns how far each of some steps is from the one before; 0 where a sequence starts. */
  int[] lags(int[] steps) {
    int[] lags = new int[steps.length];
    for (int i = 1; i < lags.length; i++) {
      lags[i] = sequences[steps[i]] == sequences[steps[i - 1]] ? steps[i] - steps[i - 1] : 0;
    }
    return lags;
  }

  /**
   * Takes the mean at each phase of each season out of a column, in place. One that holds nothing
   * else becomes exactly zero. The means allow for a level in each period, as gaps would otherwise
   * let a wandering level into them.
   *
   * @param column its values at the given steps
   */
  double[] deseasoned(double[] column, int[] steps) {
    double before = Matrices.dot(column, column);
    double[] left = column.clone();
    for (int sweep = 0; sweep < SWEEPS && !tables.isEmpty(); sweep++) {
      for (int[] entries : tables) {
        double[] means = removeMeans(left, steps, entries);
        for (int i = 0; i < steps.length; i++) {
          column[i] -= means[entries[steps[i]]];
        }
      }
      removeMeans(left, steps, periods);
    }
    return Matrices.dot(column, column) > 1e-12 * before ? column : new double[column.length];
  }

  /** Subtracts the mean of each group of steps, and returns those means. */
  private static double[] removeMeans(double[] column, int[] steps, int[] groups) {
    int size = 0;
    for (int step : steps) {
      size = Math.max(size, groups[step] + 1);
    }
    double[] means = new double[size];
    int[] counts = new int[size];
    for (int i = 0; i < steps.length; i++) {
      means[groups[steps[i]]] += column[i];
      counts[groups[steps[i]]]++;
    }
    Arrays.setAll(means, g -> means[g] / Math.max(1, counts[g]));
    for (int i = 0; i < steps.length; i++) {
      column[i] -= means[groups[steps[i]]];
    }
    return means;
  }
}
