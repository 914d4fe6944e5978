package fastlssm.lapack.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A library loads once in a JVM, so each case starts a {@link LinkedProgram} in a new one. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class OpenBlasProviderTest {
  private static final String BLAS = "-Ddev.ludovic.netlib.blas.";
  private static final String LAPACK = "-Ddev.ludovic.netlib.lapack.";
  private static final String SOLVED = "solution 1.0 2.0";

  /** Stands in for a system with OpenBLAS installed. */
  @TempDir static Path system;

  @TempDir Path folder;

  @BeforeAll
  static void install() throws IOException {
    for (String name : List.of("libopenblas.so.0", "libgfortran.so.5", "libquadmath.so.0")) {
      try (InputStream in =
          Binding.class.getResourceAsStream("/org/bytedeco/openblas/linux-x86_64/" + name)) {
        Files.copy(in, system.resolve(name));
      }
    }
    for (String name : List.of("libblas.so.3", "liblapack.so.3")) {
      Files.createSymbolicLink(system.resolve(name), system.resolve("libopenblas.so.0"));
    }
  }

  /** Words that start with a dash go to the JVM, and the others to the program. */
  private String run(Path libraries, String... words) throws IOException, InterruptedException {
    Path temporary = Files.createTempDirectory(folder, "tmp");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + temporary));
    Stream.of(words).filter(word -> word.startsWith("-")).forEach(command::add);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), LinkedProgram.class.getName()));
    Stream.of(words).filter(word -> !word.startsWith("-")).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.endsWith("_NUM_THREADS"));
    builder.environment().put("LD_LIBRARY_PATH", libraries.toString());
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    try (Stream<Path> left = Files.list(temporary)) {
      assertEquals(List.of(), left.filter(file -> file.toString().contains("openblas")).toList());
    }
    return output;
  }

  private static void assertSays(String output, String... phrases) {
    for (String phrase : phrases) {
      assertTrue(output.contains(phrase), phrase + " is not in:\n" + output);
    }
  }

  @Test
  void theBundleRunsOnOneThreadWithoutTheSystemsQuadmath() throws Exception {
    // The linker stops at this unusable file, so it never reaches an installed libquadmath.
    Files.createFile(folder.resolve("libquadmath.so.0"));
    String output = run(folder);
    assertSays(output, "native (bundled OpenBLAS)", SOLVED, "threads 1.", "libquadmath");
    assertTrue(
        output
            .lines()
            .filter(line -> line.contains("libquadmath"))
            .allMatch(line -> line.contains("fastlssm-openblas")),
        output);
  }

  @Test
  void eitherPropertyNamesALibrary() throws Exception {
    Path path = system.resolve("liblapack.so.3");
    assertSays(
        run(system, BLAS + "nativeLib=libopenblas.so.0", LAPACK + "nativeLibPath=" + path),
        "native (libopenblas.so.0 and " + path + ")",
        SOLVED,
        "threads 1.");
  }

  @Test
  void aLibraryThatTheProgramLoadedFirstIsNotCalledBundled() throws Exception {
    assertSays(
        run(system, "blas", "lapack"),
        "native (libblas.so.3 and liblapack.so.3)",
        SOLVED,
        "threads 1.");
    assertSays(run(system, "blas"), "native (libblas.so.3 and bundled OpenBLAS)", SOLVED);
  }

  @Test
  void aLibraryWithoutLapackIsRefused() throws Exception {
    assertSays(
        run(system, LAPACK + "nativeLib=libm.so.6"),
        "refused",
        "libm.so.6 lacks the LAPACK routine dpotrf_");
  }

  @Test
  void aFailedLoadGivesItsCause() throws Exception {
    Path empty = Files.createFile(folder.resolve("libempty.so"));
    assertSays(
        run(folder, BLAS + "nativeLibPath=" + empty), "refused", "libempty.so: file too short");
  }

  /** netlib has no binding under this name for the processor, so it is the last step that fails. */
  @Test
  void anotherPlatformTriesTheSystemsLibrary() throws Exception {
    assertSays(run(system, "-Dos.arch=x86_64"), "refused", "netlib cannot bind libblas.so.3");
    assertEquals("libopenblas.dll", Binding.LAPACK.systemLibrary("Windows 11"));
    assertSays(Binding.BLAS.systemLibrary("Mac OS X"), "Accelerate.framework");
  }
}
