package fastlssm.kalman;

import fastlssm.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Small systems, and simulated tables after the symptoms that users of Kalman filters report. */
final class KalmanCases {
  private KalmanCases() {}

  static Panel panel(String name) throws IOException {
    List<String[]> rows =
        Files.readAllLines(Path.of("src/test/resources/cases/kalman-" + name + ".csv")).stream()
            .map(line -> line.split(","))
            .toList();
    List<String> names = Arrays.stream(rows.get(0)).skip(1).toList();
    return Panel.of(rows.size() - 1, names, (n, m) -> Double.parseDouble(rows.get(n + 1)[m + 1]));
  }

  static double[][] diagonal(double... entries) {
    double[][] matrix = new double[entries.length][entries.length];
    for (int i = 0; i < entries.length; i++) {
      matrix[i][i] = entries[i];
    }
    return matrix;
  }

  /** Returns a random walk that is read with noise. */
  static LinearSystem level(double q, double r, double m0, double p0) {
    return LinearSystem.of(
        diagonal(1), diagonal(1), diagonal(q), diagonal(r), new double[] {m0}, diagonal(p0));
  }
}
