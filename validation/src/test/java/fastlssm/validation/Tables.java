package fastlssm.validation;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads clean CSV without the product's reader. */
public final class Tables {
  public static final Path REFERENCE = Path.of("src/test/resources/reference");

  private Tables() {}

  /** Returns the cells after the header and the first column, with NaN for an empty one. */
  public static double[][] cells(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(
            line ->
                Arrays.stream(line.split(",", -1))
                    .skip(1)
                    .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Returns a file of real data, and skips the test when there is none. */
  public static Path real(String name) {
    Path file = Path.of(System.getProperty("fastlssm.data", "../../shared/data")).resolve(name);
    assumeTrue(Files.exists(file), "the real data are not in the repository: no " + file);
    return file;
  }
}
