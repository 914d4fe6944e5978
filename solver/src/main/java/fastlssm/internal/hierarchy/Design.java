package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import fastlssm.kernels.internal.memory.Sizes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What turns a caller's data into the model's numbers.
 *
 * @param covariates their names, without the intercept
 * @param intercept whether a constant comes before them
 * @param scaling that of each series, or null for none
 * @param baseline the coefficients that the states are measured from
 * @param shocks whether each covariate is given twice, as {@link Shocks} explains
 */
public record Design(
    List<String> covariates,
    boolean intercept,
    @Nullable Standardisation scaling,
    double[] baseline,
    boolean shocks) {
  /** Squares of larger numbers, summed, can overflow. */
  static final double LARGEST = 1e100;

  /** Checks the names. */
  public Design {
    covariates = List.copyOf(covariates);
    if (covariates.isEmpty() && !intercept) {
      throw new IllegalArgumentException("the model needs a covariate or an intercept");
    }
    if (new HashSet<>(covariates).size() < covariates.size()
        || (intercept && covariates.contains(TreeData.INTERCEPT))) {
      throw new IllegalArgumentException("two covariates have the same name: " + covariates);
    }
  }

  /** Returns the design that leaves all numbers as they are. */
  public static Design plain(List<String> covariates, boolean intercept) {
    return new Design(
        covariates, intercept, null, new double[covariates.size() + (intercept ? 1 : 0)], false);
  }

  /**
   * Standardises each series, and measures the states from the pooled fit. The top level reverts to
   * 0, so without that G would have to hold the usual coefficients, and would carry on each shock.
   */
  public static Design standardising(TreeData data) {
    Design plain = plain(List.copyOf(data.covariates().keySet()), data.intercept());
    Standardisation scaling = Standardisation.of(data);
    Observations scaled =
        new Design(plain.covariates, data.intercept(), scaling, plain.baseline, false)
            .observations(data);
    return new Design(
        plain.covariates,
        data.intercept(),
        scaling,
        new TreeMStep(scaled).pooled(plain.coefficients()).coefficients(),
        false);
  }

  /** Returns the same design for a model with or without shocks. */
  public Design withShocks(boolean shocks) {
    return new Design(covariates, intercept, scaling, baseline, shocks);
  }

  /** Writes the model's covariates at an offset, and returns the baseline's response to them. */
  public double place(SeriesScale scale, double[] given, double[] x, int at) {
    double expected = 0;
    for (int j = 0, column = intercept ? 0 : 1; j < baseline.length; j++, column++) {
      x[at + j] = column == 0 ? 1 : scale.standard(column, given[column - 1]);
      expected += baseline[j] * x[at + j];
    }
    if (shocks) {
      System.arraycopy(x, at, x, at + baseline.length, baseline.length);
    }
    return expected;
  }

  /** Whether a series' scale is known before its readings are. */
  public boolean settled(String series) {
    return scaling == null || scaling.series().containsKey(series);
  }

  /** Returns a series' scale from training, or else from its readings. */
  SeriesScale scale(String series, Supplier<RunningVariance> readings) {
    if (scaling == null) {
      return SeriesScale.none(covariates.size());
    }
    SeriesScale settled = scaling.series().get(series);
    return settled == null ? scaling.of(readings.get()) : settled;
  }

  public int dimension() {
    return covariates.size() + (intercept ? 1 : 0);
  }

  /** Returns the number of entries in a state: d, or 2d with shocks. */
  public int width() {
    return shocks ? 2 * dimension() : dimension();
  }

  public List<String> coefficients() {
    return intercept
        ? Stream.concat(Stream.of(TreeData.INTERCEPT), covariates.stream()).toList()
        : covariates;
  }

  /** Returns the data's covariates in the model's order. */
  public List<Panel> columns(TreeData data) {
    List<Panel> columns = new ArrayList<>();
    for (String name : covariates) {
      Panel column = data.covariates().get(name);
      if (column == null) {
        throw new IllegalArgumentException(
            "the model needs covariate '%s', but the data have %s"
                .formatted(name, data.covariates().keySet()));
      }
      columns.add(column);
    }
    return columns;
  }

  public Observations observations(TreeData data) {
    Panel panel = data.responses();
    List<Panel> columns = columns(data);
    int steps = panel.steps();
    int d = width();
    double cells = (double) steps * panel.series();
    Sizes.require(panel.series() + " series of " + steps + " steps", cells * (d + 1), cells * d);
    require(data);
    double[] y = new double[steps * panel.series()];
    double[] x = new double[y.length * d];
    double[] given = new double[columns.size()];
    for (int i = 0; i < panel.series(); i++) {
      int series = i;
      SeriesScale scale =
          scale(
              panel.names().get(i),
              () -> new RunningVariance(given.length).addAll(panel, columns, series));
      for (int t = 0, cell = i * steps; t < steps; t++, cell++) {
        for (int j = 0; j < given.length; j++) {
          given[j] = columns.get(j).value(t, i);
        }
        y[cell] = scale.standard(0, panel.value(t, i)) - place(scale, given, x, cell * d);
      }
    }
    return new Observations(data.nodes().tree(), steps, d, y, x);
  }

  /** Refuses data with a response whose numbers cannot be used. */
  void require(TreeData data) {
    Panel panel = data.responses();
    List<Panel> columns = columns(data);
    double[] given = new double[columns.size()];
    for (int i = 0; i < panel.series(); i++) {
      for (int t = 0; t < panel.steps(); t++) {
        if (!Double.isNaN(panel.value(t, i))) {
          for (int j = 0; j < given.length; j++) {
            given[j] = columns.get(j).value(t, i);
          }
          require(panel.names().get(i), t, panel.value(t, i), given);
        }
      }
    }
  }

  /** Refuses a response whose numbers cannot be used. */
  public void require(String series, long step, double response, double[] given) {
    if (given.length != covariates.size()) {
      throw new IllegalArgumentException(
          "series '%s' has %s covariates, but the model has %s"
              .formatted(series, given.length, covariates));
    }
    for (int j = -1; j < given.length; j++) {
      double value = j < 0 ? response : given[j];
      if (!(Math.abs(value) <= LARGEST)) {
        throw new IllegalArgumentException(
            "%s of series '%s' is %s at step %s, and must be a number within ±1e100"
                .formatted(
                    j < 0 ? "the response" : "covariate '" + covariates.get(j) + "'",
                    series,
                    value,
                    step));
      }
    }
  }
}
