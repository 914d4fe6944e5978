package fastlssm.validation.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Files stored by release 0.1.0 open whole, and give the numbers that they gave then. */
class StoredFilesTest {
  private static final Path STORED = Path.of("src/test/resources/stored/0.1.0");

  /** Relative to 1 + |value|. It leaves room for another order of summation, and no more. */
  private static final double TOLERANCE = 1e-9;

  @TempDir Path folder;

  private static void check(StoredFile stored, Path file) throws IOException {
    List<String> expected = Files.readAllLines(stored.in(STORED, ".txt"));
    List<String> actual = stored.numbers(file);
    assertEquals(expected.size(), actual.size());
    for (int i = 0; i < expected.size(); i++) {
      String[] then = expected.get(i).split(" ");
      String[] now = actual.get(i).split(" ");
      assertEquals(then[0], now[0]);
      assertEquals(then.length, now.length, then[0]);
      for (int j = 1; j < then.length; j++) {
        double value = Double.parseDouble(then[j]);
        double room = Double.isFinite(value) ? TOLERANCE * (1 + Math.abs(value)) : 0;
        assertEquals(value, Double.parseDouble(now[j]), room, then[0] + "[" + (j - 1) + "]");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theNumbersAreTheReleases(StoredFile stored) throws IOException {
    check(stored, stored.in(STORED, ".json"));
  }

  @Test
  void theStoredModelUsesEveryLayer() throws IOException {
    FittedModel model = FittedModel.read(StoredFile.MODEL.in(STORED, ".json"));
    assertTrue(model.calibrated() && !model.cycles().isEmpty());
    assertTrue(Arrays.stream(model.residualPersistence()).anyMatch(phi -> phi > 0.5));
  }

  /** A key renamed in the file is, to the reader, the same as a key renamed in the code. */
  @ParameterizedTest
  @EnumSource
  void theGuardFailsWhenAnyStoredKeyIsRenamed(StoredFile stored) throws IOException {
    String text = Files.readString(stored.in(STORED, ".json"));
    List<String> keys =
        Pattern.compile("\"\\w+\" ?:")
            .matcher(text)
            .results()
            .map(key -> key.group())
            .distinct()
            .toList();
    assertTrue(keys.size() > 10);
    List<String> unnoticed = new ArrayList<>();
    for (String key : keys) {
      Path file =
          Files.writeString(
              folder.resolve("renamed.json"), text.replace(key, "\"new_" + key.substring(1)));
      try {
        check(stored, file);
        unnoticed.add(key);
      } catch (AssertionError
          | IOException
          | IllegalArgumentException
          | IllegalStateException expected) {
        // The file was refused, or it opened and gave other numbers.
      }
    }
    assertEquals(List.of(), unnoticed);
  }

  /** These files still open, so only a comparison of the numbers can notice the loss. */
  @ParameterizedTest
  @CsvSource({"MODEL, outage", "MODEL, doubt", "MODEL, persistence", "HIERARCHY, noise_variance"})
  void theGuardFailsWhenAStoredValueIsMisread(StoredFile stored, String key) throws IOException {
    String text = Files.readString(stored.in(STORED, ".json"));
    Path file =
        Files.writeString(
            folder.resolve("changed.json"),
            text.replaceAll("(\"" + key + "\" ?: ?)[-+.\\dE]+", "$10.125"));
    assertThrows(AssertionError.class, () -> check(stored, file));
  }
}
