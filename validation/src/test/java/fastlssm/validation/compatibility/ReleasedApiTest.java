package fastlssm.validation.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import fastlssm.StateSpaceModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program compiled against release 0.1.0 still links. */
class ReleasedApiTest {
  /** {@link Api#main} wrote this from the release's jars. It never changes. */
  private static final Path RELEASED = Path.of("../config/api-0.1.0.txt");

  @TempDir Path folder;

  private static List<String> broken(Collection<String> promised, Set<String> found) {
    return promised.stream().filter(fact -> !found.contains(fact)).toList();
  }

  @Test
  void everyFactOfTheReleaseStillHolds() throws IOException {
    List<String> released = Files.readAllLines(RELEASED);
    for (String type : List.of("kernels.BlockSolver", "Fit", "cli.Main", "spark.SparkPanels")) {
      assertTrue(released.contains("fastlssm." + type + ": class"), type);
    }
    assertEquals(
        List.of(),
        broken(released, Api.facts(Api.product())),
        "programs that use these would break");
  }

  @Test
  void theGuardFailsWhenAPublicMethodIsRemoved() throws IOException {
    try (InputStream in = StateSpaceModel.class.getResourceAsStream("StateSpaceModel.class")) {
      // A name of the same length leaves the class file valid.
      String bytes = new String(in.readAllBytes(), ISO_8859_1).replace("withSeed", "withSalt");
      Files.writeString(folder.resolve("StateSpaceModel.class"), bytes, ISO_8859_1);
    }
    String type = "fastlssm.StateSpaceModel: ";
    assertEquals(
        List.of(type + "fastlssm.StateSpaceModel withSeed(long)"),
        broken(
            Files.readAllLines(RELEASED).stream().filter(fact -> fact.startsWith(type)).toList(),
            Api.facts(new ClassFileImporter().importPath(folder))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | class T { public void f() {} }            | class T { void f() {} }
          true  | class T { public void f() {} }            | class T { public static void f() {} }
          true  | class T { public void f() {} }            | class T { public final void f() {} }
          true  | class T { public void f(int n) {} }       | class T { public void f(long n) {} }
          true  | class T { public int n; }                 | class T { public final int n = 0; }
          true  | class T {}                                | final class T {}
          true  | class T {}                                | abstract class T {}
          true  | class T implements java.io.Serializable {} | class T {}
          true  | record T(int a) {}                        | record T(int a, int b) {}
          true  | interface T { int f(); }                  | interface T { long f(); }
          true  | interface T { int f(); }                  | interface T { int f(); int g(); }
          true  | interface T {}                            | interface T extends Runnable {}
          true  | interface T {}                            | sealed interface T { record U() implements T {} }
          false | interface T { int f(); }                  | interface T { int f(); default void g() {} }
          false | enum T { A }                              | enum T { A, B }
          false | final class T {}                          | final class T { public void f() {} }
          false | final class T { public void f() {} }      | final class T extends U {} class U { public final void f() {} }
          """)
  void breaksAreToldFromAdditions(boolean breaks, String before, String after) throws IOException {
    List<String> broken = broken(compiled("before", before), compiled("after", after));
    assertEquals(breaks, !broken.isEmpty(), broken.toString());
  }

  private Set<String> compiled(String name, String declaration) throws IOException {
    Path place = Files.createDirectory(folder.resolve(name));
    Path source =
        Files.writeString(place.resolve("T.java"), "package fastlssm; public " + declaration);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", place.toString(), source.toString()));
    return Api.facts(new ClassFileImporter().importPath(place));
  }
}
