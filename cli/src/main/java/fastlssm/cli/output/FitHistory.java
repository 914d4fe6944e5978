package fastlssm.cli.output;

import fastlssm.Forecast;
import fastlssm.Outlier;
import fastlssm.cli.report.History;
import fastlssm.internal.json.Json;
import fastlssm.internal.json.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * Recovers a model's last readings from the files that its fit wrote beside it. A model holds no
 * data, but filled.csv has every reading, in the cells where sd.csv has 0. The files count as the
 * model's if summary.json has its digest, and the tables end where its forecast starts.
 */
public final class FitHistory {
  /** The key in summary.json of the SHA-256 digest of model.json. */
  static final String DIGEST = "model_sha256";

  /** The last rows of a table, each with a cell for every series of the forecast. */
  private record Tail(double[][] rows, long steps) {}

  private final Forecast forecast;

  /** Each series' place in the forecast, by its name as a table's cell holds it. */
  private final Map<String, Integer> places = new HashMap<>();

  private FitHistory(Forecast forecast) {
    this.forecast = forecast;
    forecast.names().forEach(name -> places.put(CsvBuffer.cell(name), places.size()));
  }

  /** Returns the digest of a model.json. */
  static String digest(byte[] file) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** Returns the history of a saved model's forecast, or one that says why there is none. */
  public static History beside(Path modelFile, Forecast forecast) {
    Path summaryFile = modelFile.resolveSibling("summary.json");
    if (!Files.isRegularFile(summaryFile) || !Files.isRegularFile(modelFile)) {
      return History.none("the files of its fit do not lie beside the model");
    }
    try (InputStream in = Files.newInputStream(summaryFile)) {
      Node summary = Json.read("summary.json", "summary", in);
      if (!summary.has(DIGEST) || !summary.get(DIGEST).is(digest(Files.readAllBytes(modelFile)))) {
        return History.none("the summary.json beside the model does not name it as its fit's");
      }
      int tables = summary.get("sequences").integer(1, Integer.MAX_VALUE);
      String end = FitFiles.suffix(tables - 1, tables) + ".csv";
      return new FitHistory(forecast)
          .read(
              modelFile.resolveSibling("filled" + end),
              modelFile.resolveSibling("sd" + end),
              modelFile.resolveSibling("outliers" + end));
    } catch (IOException | IllegalArgumentException e) {
      return History.none("the files beside the model cannot be used: " + e.getMessage());
    }
  }

  private History read(Path filledFile, Path deviationFile, Path outlierFile) throws IOException {
    Tail filled = tail(filledFile);
    Tail deviations = tail(deviationFile);
    if (filled.steps() != deviations.steps()) {
      throw new IOException(filledFile + " and " + deviationFile + " differ in length");
    }
    double[][] readings = filled.rows();
    for (int n = 0; n < readings.length; n++) {
      double[] row = readings[n];
      double[] deviation = deviations.rows()[n];
      Arrays.setAll(row, m -> deviation[m] == 0 ? row[m] : Double.NaN);
    }
    List<Outlier> outliers =
        Files.isRegularFile(outlierFile) ? outliers(outlierFile, readings.length) : List.of();
    outliers.forEach(outlier -> readings[outlier.step()][outlier.series()] = Double.NaN);
    return new History(
        readings.length,
        (step, m) -> readings[step][m],
        outliers,
        History.account(readings.length, filled.steps(), "the fit's " + filledFile.getFileName()));
  }

  private Tail tail(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException("there is no " + file);
    }
    try (BufferedReader in = Files.newBufferedReader(file)) {
      List<String> header = cells(in);
      int room = History.room(forecast);
      Deque<String> lines = new ArrayDeque<>();
      long steps = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        lines.addLast(line);
        if (++steps > room) {
          lines.removeFirst();
        }
      }
      double[][] rows = new double[lines.size()][places.size()];
      for (int n = 0; n < rows.length; n++) {
        String[] cells = lines.removeFirst().split(",", -1);
        String time = forecast.timeline().label(n - rows.length);
        if (cells.length != header.size() || !cells[0].equals(time)) {
          throw new IOException(file + " does not have the model's row for " + time);
        }
        Arrays.fill(rows[n], Double.NaN);
        for (int column = 1; column < cells.length; column++) {
          Integer m = places.get(header.get(column));
          if (m != null && !cells[column].isEmpty()) {
            rows[n][m] = Double.parseDouble(cells[column]);
          }
        }
      }
      if (steps == 0 || header.stream().skip(1).noneMatch(places::containsKey)) {
        throw new IOException(file + " has none of the model's readings");
      }
      return new Tail(rows, steps);
    }
  }

  /** Returns the outliers within the last so many steps. A chart needs only their readings. */
  private List<Outlier> outliers(Path file, int steps) throws IOException {
    Map<String, Integer> times = new HashMap<>();
    for (int n = 0; n < steps; n++) {
      times.put(forecast.timeline().label(n - steps), n);
    }
    List<Outlier> outliers = new ArrayList<>();
    try (BufferedReader in = Files.newBufferedReader(file)) {
      for (List<String> row = cells(in); row.size() > 2; row = cells(in)) {
        Integer step = times.get(row.get(0));
        Integer m = places.get(row.get(1));
        if (step != null && m != null) {
          outliers.add(
              new Outlier(step, m, Double.parseDouble(row.get(2)), Double.NaN, Double.NaN));
        }
      }
    }
    return outliers;
  }

  /** Reads a row's cells with their quotes, within which a comma or a line break ends nothing. */
  private static List<String> cells(BufferedReader in) throws IOException {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int c = in.read(); c >= 0 && (quoted || c != '\n'); c = in.read()) {
      quoted ^= c == '"';
      if (c == ',' && !quoted) {
        cells.add(cell.toString());
        cell.setLength(0);
      } else if (c != '\r' || quoted) {
        cell.append((char) c);
      }
    }
    cells.add(cell.toString());
    return cells;
  }
}
