package fastlssm.kernels.internal.series;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;

/** Regression of many gappy series on the same regressors, with a series in each lane. */
public final class SharedRegression {
  private static final int CHUNK = 64;

  /** The regressors. Thread-safe. */
  public interface Design {
    /** Returns their number, K. */
    int terms();

    /** Writes their values at {@code count} steps, K for each step. */
    void rows(int from, int count, double[] out);
  }

  /**
   * The normal equations of each series.
   *
   * @param grams Σ hhᵀ over its readings, packed
   * @param weighted Σ y·h
   */
  public record Sums(double[][] grams, double[][] weighted) {}

  private final Plan plan;
  private final Arithmetic arithmetic;
  private final Design design;
  private final int k;
  private final int lanes;
  private final int series;
  private final int groups;

  /** Prepares for a number of series. */
  public SharedRegression(Plan plan, Design design, int series) {
    this.plan = plan;
    this.design = design;
    this.series = series;
    arithmetic = plan.arithmetic();
    k = design.terms();
    lanes = arithmetic.lanes();
    groups = (series + lanes - 1) / lanes;
  }

  /** Adds the sums of each column, in which NaN is a gap. */
  public void add(double[][] columns, Sums into) {
    int packed = Packed.size(k);
    int stride = (packed + k) * lanes;
    double[][] totals = new double[plan.threads()][];
    plan.run(part -> totals[part] = sum(columns, part));
    for (double[] total : totals) {
      for (int m = 0; m < series; m++) {
        int at = m / lanes * stride + m % lanes;
        Lanes.addTo(lanes, packed, total, at, into.grams[m], 0);
        Lanes.addTo(lanes, k, total, at + packed * lanes, into.weighted[m], 0);
      }
    }
  }

  private double[] sum(double[][] columns, int part) {
    int packed = Packed.size(k);
    int stride = (packed + k) * lanes;
    Arena arena = new Arena(arithmetic);
    int total = arena.take((long) groups * (packed + k));
    int chunk = arena.take((groups + 1L) * (packed + k));
    int values = arena.take((long) groups * CHUNK);
    int mask = arena.take((long) groups * CHUNK);
    arena.open();
    double[] w = arena.memory();
    double[] rows = new double[CHUNK * k];
    double[] linear = new double[CHUNK * arithmetic.paddedColumns(k)];
    double[] products = new double[CHUNK * arithmetic.paddedColumns(packed)];
    int steps = columns[0].length;
    for (long from = (long) part * CHUNK; from < steps; from += (long) plan.threads() * CHUNK) {
      int count = (int) Math.min(CHUNK, steps - from);
      design.rows((int) from, count, rows);
      for (int n = 0; n < count; n++) {
        System.arraycopy(rows, n * k, linear, n * arithmetic.paddedColumns(k), k);
        outer(rows, n * k, products, n * arithmetic.paddedColumns(packed));
      }
      arena.clear(values, groups * count);
      for (int m = 0; m < series; m++) {
        int at = m / lanes * count * lanes + m % lanes;
        split(columns[m], (int) from, count, w, values + at, mask + at);
      }
      arithmetic.weigh(w, groups, packed, count, mask, products, chunk, stride);
      arithmetic.weigh(w, groups, k, count, values, linear, chunk + packed * lanes, stride);
      arithmetic.add(w, groups * (packed + k), chunk, total);
    }
    return Arrays.copyOfRange(w, total, total + groups * stride);
  }

  private void split(double[] y, int from, int count, double[] w, int values, int mask) {
    for (int n = 0; n < count; n++) {
      w[values + n * lanes] = Gaps.orZero(y[from + n]);
      w[mask + n * lanes] = (int) Gaps.present(y[from + n]) & 1;
    }
  }

  private void outer(double[] rows, int from, double[] packed, int to) {
    for (int i = 0, p = to; i < k; i++) {
      double h = rows[from + i];
      for (int j = from; j != from + i + 1; j++, p++) {
        packed[p] = h * rows[j];
      }
    }
  }

  /** Returns the regressors at the first so many steps. */
  public Regressors tabulate(int steps) {
    Regressors table = new Regressors(arithmetic, k, steps);
    plan.forEach((steps + CHUNK - 1) / CHUNK, i -> copy(i * CHUNK, steps, table, i * CHUNK));
    return table;
  }

  /** Returns each series' fitted value at each step, given its K coefficients. */
  public double[][] predict(double[][] coefficients, int steps) {
    double[][] fitted = new double[series][steps];
    plan.forEach(
        (steps + CHUNK - 1) / CHUNK,
        i -> {
          Regressors chunk = new Regressors(arithmetic, k, CHUNK);
          double[] values = new double[CHUNK];
          int count = copy(i * CHUNK, steps, chunk, 0);
          for (int m = 0; m < series; m++) {
            Arrays.fill(values, 0);
            chunk.add(coefficients[m], 0, values);
            System.arraycopy(values, 0, fitted[m], i * CHUNK, count);
          }
        });
    return fitted;
  }

  /** Copies a chunk of the design into a table, and returns its steps. */
  private int copy(int from, int steps, Regressors table, int to) {
    int count = Math.min(CHUNK, steps - from);
    double[] rows = new double[count * k];
    design.rows(from, count, rows);
    for (int n = 0; n < count; n++) {
      table.set(to + n, 0, k, rows, n * k);
    }
    return count;
  }
}
