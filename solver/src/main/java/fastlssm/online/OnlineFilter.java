package fastlssm.online;

import fastlssm.internal.Matrices;
import fastlssm.internal.online.OnlineFile;
import fastlssm.internal.online.OnlineState;
import fastlssm.internal.online.PredictiveMoments;
import fastlssm.internal.outliers.Gate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns the states and the parameters of a linear state-space model from one row at a time. The
 * time and memory for a row do not grow with the number of rows.
 *
 * <p>One thread at a time may call {@link #update}. Any thread may call the other methods
 * meanwhile: each sees the filter as it was before that update, or after it.
 */
public final class OnlineFilter {
  private final OnlineModel model;
  private final List<String> series;
  private volatile OnlineState current;

  OnlineFilter(OnlineModel model, List<String> series, OnlineState current) {
    if (series.isEmpty() || new HashSet<>(series).size() < series.size()) {
      throw new IllegalArgumentException(
          "a filter needs one or more series with different names, not " + series);
    }
    this.model = model;
    this.series = List.copyOf(series);
    this.current = current;
  }

  /**
   * Reads a saved filter, which goes on to give the same numbers as the one that was saved.
   *
   * @param file the JSON file
   * @throws IllegalArgumentException if the file is truncated, foreign, damaged or too new
   */
  public static OnlineFilter read(Path file) throws IOException {
    return OnlineFile.read(file, OnlineFilter::new);
  }

  /**
   * Writes the filter as JSON. It replaces the file at once, or leaves it as it was.
   *
   * @param file the JSON file
   */
  public void write(Path file) throws IOException {
    OnlineFile.write(file, model, series, current);
  }

  /** Returns the distribution of the next row. */
  public Prediction predict() {
    return new Prediction(PredictiveMoments.of(model, current.posterior()));
  }

  /**
   * Learns from the next row. If it throws, the filter is unchanged.
   *
   * @param row x, M readings in the series' units, with NaN for a gap; all may be gaps
   * @throws IllegalArgumentException if the row has the wrong length or an infinite reading
   * @throws ArithmeticException if the readings are too large for double precision
   */
  public void update(double... row) {
    double[] readings = row.clone();
    if (readings.length != series.size()) {
      throw new IllegalArgumentException(
          "a row must have " + series.size() + " readings, but has " + readings.length);
    }
    for (int m = 0; m < readings.length; m++) {
      if (Double.isInfinite(readings[m])) {
        throw new IllegalArgumentException(
            "the reading of series '" + series.get(m) + "' is " + readings[m]);
      }
    }
    current = current.after(model, readings);
  }

  /** Returns the names of the series whose readings in the latest row were left out as outliers. */
  public List<String> outliers() {
    List<Gate> gates = current.gates();
    return IntStream.range(0, gates.size())
        .filter(m -> gates.get(m).leftOut())
        .mapToObj(series::get)
        .toList();
  }

  /** Returns the settings. */
  public OnlineModel model() {
    return model;
  }

  /** Returns the names of the series. */
  public List<String> series() {
    return series;
  }

  /** Returns the number of rows so far, empty ones included. */
  public long steps() {
    return current.posterior().steps();
  }

  /** Returns the variational lower bound on the log evidence of all rows so far; 0 for none. */
  public double lowerBound() {
    return current.posterior().bound(model);
  }

  /**
   * Returns ⟨λ⟩ for a series, in 1 over its units squared. All share it, unless each has its own
   * units.
   *
   * @param series m, the column, from 0
   */
  public double noisePrecision(int series) {
    return current.posterior().parameters().noise().get(series).mean();
  }

  /** Returns ⟨γ⟩, the precision of a state given the one before. */
  public double processPrecision() {
    return current.posterior().parameters().process().mean();
  }

  /** Returns ⟨C⟩, a row of D for each series. */
  public double[][] loadings() {
    return current.posterior().parameters().loadings().stream()
        .map(row -> Arrays.copyOf(row.mean(), model.latentDimension()))
        .toArray(double[][]::new);
  }

  /** Returns ⟨A⟩, D rows of D. */
  public double[][] dynamics() {
    return Matrices.rows(model.latentDimension(), current.posterior().parameters().dynamics());
  }

  /** Returns the mean of the latest state; before any reading, that of the first state. */
  public double[] state() {
    return current.posterior().latestState().mean().clone();
  }
}
