package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.tngtech.archunit.core.domain.JavaClass;
import fastlssm.validation.compatibility.Api;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JVMs that run.sh and the build start, in the environments that users have. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
  private static final String PROBE = "run_fastlssm \"$CP\" '" + Probe.class.getName() + "' ";
  private static final String MAIN = "run_fastlssm \"$CP\" fastlssm.cli.Main ";

  @TempDir Path folder;

  /** Prints the JVM's flags, and then the value of each option that an argument names. */
  static final class Probe {
    public static void main(String[] args) {
      ManagementFactory.getRuntimeMXBean().getInputArguments().forEach(System.out::println);
      var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      for (String name : args) {
        System.out.println("value " + options.getVMOption(name).getValue());
      }
    }
  }

  /** Runs a script after run.sh, with no locale and no JVM options but those given. */
  private String bash(Map<String, String> environment, String script)
      throws IOException, InterruptedException {
    Path file =
        Files.writeString(
            folder.resolve("test.sh"),
            "set -euo pipefail\n. \"$ROOT/cli/src/main/sh/run.sh\"\n" + script);
    ProcessBuilder builder = new ProcessBuilder("bash", file.toString()).directory(folder.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("ROOT", Path.of("..").toAbsolutePath().toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("CP", System.getProperty("java.class.path"));
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }

  /** The JVM says nothing about a pattern that matches no class. */
  @Test
  void theJitFlagsNameEveryVectorClassAndNoOther() throws Exception {
    List<String> patterns =
        Pattern.compile("CompileCommand=\\w+,([^:]+)::")
            .matcher(bash(Map.of(), PROBE))
            .results()
            .map(flag -> flag.group(1).replace(".", "\\.").replace("*", ".*"))
            .toList();
    assertFalse(patterns.isEmpty());
    for (String pattern : patterns) {
      assertTrue(
          Api.product().stream().anyMatch(type -> type.getName().matches(pattern)),
          "no class is named " + pattern);
    }
    for (JavaClass type : Api.product()) {
      // A class that only holds constants has nothing to compile.
      if (!type.getMethods().isEmpty()
          && type.getDirectDependenciesFromSelf().stream()
              .anyMatch(
                  use -> use.getTargetClass().getPackageName().equals("jdk.incubator.vector"))) {
        assertTrue(patterns.stream().anyMatch(type.getName()::matches), "no flag names " + type);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UNRELATED, 1, MaxRAMPercentage, 75.0",
    "_JAVA_OPTIONS, -XX:+UseSerialGC, UseSerialGC, true",
    "JDK_JAVA_OPTIONS, -XX:+UseParallelGC, UseParallelGC, true",
    "JDK_JAVA_OPTIONS, @flags, UseSerialGC, true",
    "JAVA_OPTS, -Xmx60m, MaxHeapSize, 62914560",
    "_JAVA_OPTIONS, -XX:MaxHeapSize=20m, MaxHeapSize, 20971520",
    "JAVA_OPTS, -Xmx1g, UseG1GC, true",
    "JAVA_OPTS, -XX:MinHeapFreeRatio=40, MinHeapFreeRatio, 40",
    "JAVA_TOOL_OPTIONS, -XX:MaxRAMPercentage=10, MaxRAMPercentage, 10.0",
    "JAVA_TOOL_OPTIONS, -XX:FreqInlineSize=99, FreqInlineSize, 99"
  })
  void theUsersOptionsWin(String variable, String flags, String option, String value)
      throws Exception {
    Files.writeString(folder.resolve("flags"), "-XX:+UseSerialGC");
    String output = bash(Map.of(variable, flags), PROBE + option);
    assertTrue(output.contains("value " + value + "\n"), output);
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_19)
  void anOlderJvmIsKeptFromCollectingBeforeItsHeapGrows() throws Exception {
    assertTrue(bash(Map.of(), PROBE + "G1UsePreventiveGC").contains("value false\n"));
  }

  @ParameterizedTest
  @CsvSource({"LANG, C", "LC_ALL, POSIX", "LANG, xx_YY.UTF-8"})
  void namesOutsideAsciiWorkInAnAsciiLocale(String variable, String locale) throws Exception {
    String script =
        "printf 'time,Zürich,Bern\\n1,7.5,2\\n2,3,4\\n3,5,1\\n' >Zürich.csv\n("
            + MAIN
            + "read Zürich.csv --columns Zürich)\nrm Zürich.csv";
    String output = bash(Map.of(variable, locale), script);
    assertTrue(output.contains("time,Zürich\n1,7.5"), output);
  }

  @Test
  void onlyTheIncubatorWarningIsFilteredAndNoGrepIsNeeded() throws Exception {
    String likeBusyBox =
        "printf '#!/bin/sh\\necho Usage: grep >&2\\n' >grep; chmod +x grep; PATH=$PWD:$PATH\n";
    String output = bash(Map.of("JAVA_TOOL_OPTIONS", "-Dany=1"), likeBusyBox + MAIN + "--help");
    assertTrue(output.contains("Picked up JAVA_TOOL_OPTIONS"), output);
    assertFalse(output.contains("Usage: grep") || output.contains("incubator modules"), output);
  }

  @Test
  void classesComeFromTheArchiveUnlessItIsOfOtherJars() throws Exception {
    String jars =
        Arrays.stream(System.getProperty("java.class.path").split(":"))
            .filter(entry -> entry.endsWith(".jar"))
            .collect(Collectors.joining(":"));
    String script =
        """
        archive_classes "$CP" "$PWD/stamp"
        (JAVA_OPTS=-Xlog:class+load:file=loaded run_fastlssm "$CP" fastlssm.cli.Main --help) >usage
        (run_fastlssm "${CP#*:}:${CP%%:*}" fastlssm.cli.Main --help) 2>&1 | cmp - usage
        """;
    assertEquals("", bash(Map.of("CP", jars), script));
    String loaded = Files.readString(folder.resolve("loaded"));
    assertTrue(loaded.contains("fastlssm.cli.FitCommand source: shared objects file"), loaded);
  }

  @Test
  void theBuildLeavesTheCollectorToTheUser() throws Exception {
    String script =
        "\"$JAVA_HOME/bin/java\" $(cat \"$ROOT/.mvn/jvm.config\") -version; cat \"$ROOT\"/pom.xml"
            + " \"$ROOT\"/*/pom.xml";
    String output = bash(Map.of("JAVA_TOOL_OPTIONS", "-XX:+UseParallelGC"), script);
    assertFalse(
        Pattern.compile("\\+Use(?!Parallel)\\w+GC").matcher(output).find(),
        "a pom picks a collector for its tests");
  }
}
