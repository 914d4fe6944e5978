package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Executors in JVMs of their own. Their Spark home has only the provided jars, and this library
 * reaches them as an application's jars do.
 */
@Tag("separate-executors")
@Timeout(300)
class SeparateExecutorsTest {
  private static final List<String> APPLICATION = new ArrayList<>();

  @BeforeAll
  static void makeSparkHome() throws IOException {
    Path home = Path.of(System.getenv("SPARK_HOME"));
    Path provided = emptied(home.resolve("jars"));
    Path application = emptied(home.resolve("application"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path path = Path.of(entry);
      String name = path.getFileName().toString();
      if (Files.isDirectory(path)) {
        String jar = application.resolve(APPLICATION.size() + ".jar").toString();
        ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
        assertEquals(0, tool.run(System.out, System.err, "-cf", jar, "-C", entry, "."));
        APPLICATION.add(jar);
      } else if (name.startsWith("fastlssm-") || name.startsWith("commons-numbers-")) {
        APPLICATION.add(entry);
      } else {
        Files.createSymbolicLink(
            provided.resolve(Integer.toHexString(entry.hashCode()) + name), path);
      }
    }
  }

  @AfterAll
  static void stop() {
    Sessions.stop();
  }

  @Test
  void everyCallRunsOnSimdWithNoFlagGiven() {
    SparkSession spark = cluster(2, "");
    Agreement.fitEach(spark);
    Agreement.fitShared(spark);
    Agreement.fill(spark);
    assertEquals(3, spark.sparkContext().statusTracker().getExecutorInfos().length);
  }

  @Test
  void anExecutorWithoutC2RefusesSimd() {
    SparkSession spark = cluster(1, "-XX:TieredStopAtLevel=1");
    String message =
        assertThrows(SparkException.class, () -> Agreement.fitShared(spark)).getMessage();
    assertTrue(message.contains("without the C2 compiler"), message);
  }

  private static SparkSession cluster(int executors, String flags) {
    return Sessions.with(
        Map.of(
            "spark.master",
            "local-cluster[" + executors + ",1,1024]",
            "spark.jars",
            String.join(",", APPLICATION),
            "spark.task.maxFailures",
            "1",
            "spark.scheduler.minRegisteredResourcesRatio",
            "1",
            "spark.cores.max",
            Integer.toString(executors),
            "spark.executor.extraJavaOptions",
            flags
                + " -XX:+UseSerialGC \"-Djava.io.tmpdir="
                + System.getProperty("java.io.tmpdir")
                + "\""));
  }

  private static Path emptied(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    return folder;
  }
}
