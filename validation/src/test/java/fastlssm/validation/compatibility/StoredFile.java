package fastlssm.validation.compatibility;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.GammaPrior;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalForecaster;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalModel;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.Method;
import fastlssm.online.OnlineFilter;
import fastlssm.online.OnlineModel;
import fastlssm.online.OnlinePriors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The files that release 0.1.0 stored, and the numbers that a program gets from each. Run with the
 * release's jars, {@link #main} wrote both into {@code stored/0.1.0}. Those files never change, so
 * neither may the data or the questions here.
 */
enum StoredFile {
  /** A default fit, with cycles, residuals, calibration, an empty series and a constant one. */
  MODEL {
    @Override
    void write(Path file) throws IOException {
      StateSpaceModel.withLatentDimension(2)
          .withThreads(1)
          .fit(hourly(0, 1500))
          .model()
          .write(file);
    }

    @Override
    List<String> numbers(Path file) throws IOException {
      return answers(FittedModel.read(file), hourly(1400, 130));
    }
  },

  /** The paper's model on a monthly timeline, and five more iterations from it. */
  PLAIN_MODEL {
    @Override
    void write(Path file) throws IOException {
      StateSpaceModel.withLatentDimension(2)
          .plain()
          .withIterations(6)
          .withThreads(1)
          .fit(monthly())
          .model()
          .write(file);
    }

    @Override
    List<String> numbers(Path file) throws IOException {
      FittedModel model = FittedModel.read(file);
      Fit resumed =
          StateSpaceModel.resuming(model)
              .plain()
              .withTolerance(0)
              .withIterations(5)
              .withThreads(1)
              .fit(monthly());
      List<String> lines = answers(model, monthly());
      lines.add(line("resumed-bound", resumed.bound()));
      answers(resumed.model(), monthly()).forEach(line -> lines.add("resumed-" + line));
      return lines;
    }
  },

  /** An online filter past its warm-up, which then sees 25 more rows. */
  ONLINE {
    @Override
    void write(Path file) throws IOException {
      OnlinePriors priors =
          new OnlinePriors(
              0.5,
              new GammaPrior(2, 0.5),
              1.5,
              new GammaPrior(1, 2),
              List.of(0.1, -0.2),
              2,
              new GammaPrior(3, 1));
      OnlineFilter filter =
          OnlineModel.withLatentDimension(2)
              .withOwnUnits(true)
              .withPriors(priors)
              .withLag(4)
              .withWarmUp(20)
              .withSeed(7)
              .start(NAMES.subList(0, 4));
      for (int n = 0; n < 60; n++) {
        filter.update(Arrays.copyOf(READINGS[n], 4));
      }
      filter.write(file);
    }

    @Override
    List<String> numbers(Path file) throws IOException {
      OnlineFilter filter = OnlineFilter.read(file);
      List<String> lines = new ArrayList<>();
      lines.add(line("steps-of-" + String.join("+", filter.series()), filter.steps()));
      for (int n = 60; n < 85; n++) {
        lines.add(line("mean-" + n, filter.predict().mean()));
        lines.add(line("sd-" + n, filter.predict().standardDeviation()));
        lines.add(line("bound-" + n, filter.lowerBound()));
        filter.update(Arrays.copyOf(READINGS[n], 4));
      }
      return lines;
    }
  },

  /** A standardised hierarchy of three levels. It forecasts a series that it was not trained on. */
  HIERARCHY {
    @Override
    void write(Path file) throws IOException {
      HierarchicalModel.withDefaults()
          .withIterations(10)
          .withThreads(1)
          .fit(shops(4).first(40))
          .parameters()
          .write(file);
    }

    @Override
    List<String> numbers(Path file) throws IOException {
      HierarchicalParameters parameters = HierarchicalParameters.read(file);
      List<String> lines = new ArrayList<>();
      for (Method method : List.of(Method.EXACT, Method.FACTORIAL)) {
        HierarchicalForecaster forecaster =
            HierarchicalModel.withDefaults()
                .withMethod(method)
                .withThreads(1)
                .forecaster(parameters, shops(5));
        HierarchicalForecasts forecasts = forecaster.follow(shops(5));
        table(lines, method + "-mean", 50, 5, forecasts.means()::value);
        table(lines, method + "-sd", 50, 5, forecasts.standardDeviations()::value);
        table(
            lines,
            method + "-ahead-mean",
            4,
            5,
            (n, m) -> forecaster.predict(m, n + 1, 1.8).mean());
        table(
            lines,
            method + "-ahead-variance",
            4,
            5,
            (n, m) -> forecaster.predict(m, n + 1, 1.8).variance());
      }
      return lines;
    }
  };

  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "empty", "constant");
  private static final double[][] READINGS = readings();

  /** Fits the model and stores it. */
  abstract void write(Path file) throws IOException;

  /** Reads a stored file and uses it. Each line is a label and numbers, separated by spaces. */
  abstract List<String> numbers(Path file) throws IOException;

  Path in(Path folder, String extension) {
    return folder.resolve(name().toLowerCase(Locale.ROOT).replace('_', '-') + extension);
  }

  /** Writes every file and its numbers into the folder that the argument names. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    for (StoredFile stored : values()) {
      stored.write(stored.in(folder, ".json"));
      Files.write(stored.in(folder, ".txt"), stored.numbers(stored.in(folder, ".json")));
    }
  }

  /**
   * A shared state with stormy days, a daily cycle, a slow residual and noise, with scattered and
   * long gaps. Series e is read only at night, so it must borrow its cycle.
   */
  private static double[][] readings() {
    Random random = new Random(1);
    double[][] rows = new double[1530][NAMES.size()];
    double[] residual = new double[5];
    double state = 0;
    for (int n = 0; n < rows.length; n++) {
      state = 0.95 * state + (n / 24 % 5 == 2 ? 0.8 : 0.3) * random.nextGaussian();
      for (int m = 0; m < 5; m++) {
        residual[m] = 0.9 * residual[m] + 0.2 * random.nextGaussian();
        double cycle = 2 * StrictMath.sin(2 * Math.PI * n / 24 + 0.3 * m);
        double value =
            10 * m + (m + 1) * (state + cycle + residual[m] + 0.2 * random.nextGaussian());
        boolean gap =
            random.nextDouble() < 0.1 || (n + 40 * m) % 250 > 215 || (m == 4 && n % 24 > 5);
        rows[n][m] = gap ? Double.NaN : value;
      }
      rows[n][5] = Double.NaN;
      rows[n][6] = 3.5;
    }
    return rows;
  }

  private static Panel hourly(int first, int steps) {
    LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(first);
    return Panel.of(steps, NAMES, (n, m) -> READINGS[first + n][m])
        .withTimeline(new Timeline.Clock(start, Duration.ofHours(1)));
  }

  private static Panel monthly() {
    return Panel.of(50, NAMES.subList(0, 4), (n, m) -> READINGS[n][m])
        .withTimeline(new Timeline.Months(YearMonth.of(2000, 1), 1, 15));
  }

  private static HierarchicalData shops(int count) {
    Panel.Cells price = (n, m) -> 2 + StrictMath.sin(n * (m + 1.0));
    return HierarchicalData.of(
            Panel.of(50, NAMES.subList(0, count), (n, m) -> READINGS[n][m] - price.at(n, m)))
        .withIntercept()
        .withCovariate("price", price)
        .groupedBy(List.of("north", "north", "south", "south", "south").subList(0, count));
  }

  private static List<String> answers(FittedModel model, Panel panel) {
    List<String> lines = new ArrayList<>();
    int series = panel.series();
    Forecast forecast = model.forecast(26);
    table(
        lines,
        "forecast-from-" + forecast.timeline().label(0).replace(' ', 'T'),
        26,
        series,
        forecast::mean);
    table(lines, "forecast-sd", 26, series, forecast::standardDeviation);
    Estimates estimates = model.apply(panel);
    table(lines, "fill", panel.steps(), series, estimates::mean);
    table(lines, "fill-sd", panel.steps(), series, estimates::standardDeviation);
    lines.add(line("relevance", model.relevance()));
    lines.add(line("noise-precision", model.noisePrecision()));
    return lines;
  }

  private static void table(
      List<String> lines, String label, int steps, int series, Panel.Cells cells) {
    for (int m = 0; m < series; m++) {
      int column = m;
      lines.add(
          line(
              label + "-" + NAMES.get(m),
              IntStream.range(0, steps).mapToDouble(n -> cells.at(n, column)).toArray()));
    }
  }

  private static String line(String label, double... values) {
    return Arrays.stream(values)
        .mapToObj(Double::toString)
        .collect(Collectors.joining(" ", label + " ", ""));
  }
}
