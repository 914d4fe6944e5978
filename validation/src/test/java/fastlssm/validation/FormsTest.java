package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Made-up tables in publishers' layouts, each beside the table that {@code read} must print. The
 * time's heading, and the spelling and the order of compound names, are free.
 */
class FormsTest {
  private static final Path FOLDER = Path.of("src/test/resources/forms");

  static List<String> forms() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> Files.exists(expected(name)) && !name.endsWith(".expected.csv"))
          .sorted()
          .toList();
    }
  }

  private static Path expected(String name) {
    return FOLDER.resolve(name.replaceFirst("\\.\\w+$", ".expected.csv"));
  }

  private static Run run(String command, String name, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command, FOLDER.resolve(name)));
    words.addAll(name.startsWith("shift-jis") ? List.of("--encoding", "cp932") : List.of());
    words.addAll(List.of(more));
    return Run.of(words.toArray()).succeeded();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void isReadWithNoOptions(String name) throws IOException {
    List<List<String>> wanted = columns(Files.readString(expected(name)));
    List<List<String>> found = columns(run("read", name).out());
    assertEquals(
        wanted.size(), found.size(), () -> found.stream().map(c -> c.get(0)).toList().toString());
    assertEquals(cells(wanted.get(0)), cells(found.get(0)), "the times");
    for (List<String> column : wanted.subList(1, wanted.size())) {
      assertTrue(
          found.stream()
              .anyMatch(c -> cells(c).equals(cells(column)) && sameName(column.get(0), c.get(0))),
          column.get(0));
    }
  }

  @ParameterizedTest
  @MethodSource("forms")
  void canBeFitted(String name, @TempDir Path out) throws IOException {
    run("fit", name, "--out", out);
    assertEquals(
        Files.readAllLines(expected(name)).size(),
        Files.readAllLines(out.resolve("filled.csv")).size());
  }

  /** One name has all the words of the other. */
  private static boolean sameName(String a, String b) {
    return words(a).containsAll(words(b)) || words(b).containsAll(words(a));
  }

  private static List<String> words(String name) {
    return List.of(name.toLowerCase(Locale.ROOT).replace("\"", "").split("[^\\p{L}\\p{N}]+"));
  }

  private static List<String> cells(List<String> column) {
    return column.subList(1, column.size());
  }

  private static List<List<String>> columns(String csv) {
    List<String[]> rows =
        csv.lines().map(line -> line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1)).toList();
    return IntStream.range(0, rows.get(0).length)
        .mapToObj(j -> rows.stream().map(row -> row[j]).toList())
        .toList();
  }
}
