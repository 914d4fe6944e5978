package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs each Java block of the docs. The Spark page's are run by the spark module. */
class DocExamplesTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
  @TempDir Path folder;

  @TestFactory
  List<DynamicTest> everyExampleRuns() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Path.of("../README.md")),
                  docs.filter(p -> p.toString().endsWith(".md") && !p.endsWith("spark.md"))
                      .sorted())
              .toList()) {
        for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
          String code = block.group(1);
          String name = "Example" + tests.size();
          tests.add(
              DynamicTest.dynamicTest(page.getFileName() + " " + name, () -> run(name, code)));
        }
      }
    }
    assertFalse(tests.isEmpty());
    return tests;
  }

  /** Runs in a JVM of its own, in a scratch folder, since an example may write files. */
  private void run(String name, String code) throws IOException, InterruptedException {
    Map<Boolean, String> parts =
        code.lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    Path source =
        Files.writeString(
            folder.resolve(name + ".java"),
            parts.get(true)
                + "\nclass "
                + name
                + " { public static void main(String[] args) throws Exception {\n"
                + parts.get(false)
                + "\n}}");
    String classPath = System.getProperty("java.class.path");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-encoding",
                "UTF-8",
                "-proc:none",
                "-cp",
                classPath,
                source.toString()),
        () -> code + errors);
    Path log = folder.resolve(name + ".log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                classPath + File.pathSeparator + ".",
                name)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertEquals(0, process.waitFor(), code + Files.readString(log));
  }
}
