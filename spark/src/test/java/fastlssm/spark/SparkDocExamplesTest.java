package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs each Java block of the Spark page. */
class SparkDocExamplesTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```java\n(.*?)```");

  @TempDir Path folder;

  @Test
  void everyExampleRuns() throws IOException, ReflectiveOperationException {
    List<String> blocks =
        BLOCK
            .matcher(Files.readString(Path.of("../../docs/spark.md")))
            .results()
            .map(b -> b.group(1))
            .toList();
    assertFalse(blocks.isEmpty());
    for (int i = 0; i < blocks.size(); i++) {
      compile("Example" + i, blocks.get(i));
      run("Example" + i);
    }
  }

  private void compile(String name, String code) throws IOException {
    Map<Boolean, String> parts =
        code.lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    Path source =
        Files.writeString(
            folder.resolve(name + ".java"),
            "%s\npublic class %s { public static void run() throws Exception {\n%s\n}}"
                .formatted(parts.get(true), name, parts.get(false)));
    String[] arguments = {
      "-encoding",
      "UTF-8",
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      source.toString()
    };
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments),
        () -> code + errors);
  }

  /** Starts Spark under the example's class loader, in which tasks then find its lambdas. */
  private void run(String name) throws IOException, ReflectiveOperationException {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Sessions.stop();
      thread.setContextClassLoader(loader);
      Sessions.local();
      loader.loadClass(name).getMethod("run").invoke(null);
    } finally {
      Sessions.stop();
      thread.setContextClassLoader(before);
    }
  }
}
