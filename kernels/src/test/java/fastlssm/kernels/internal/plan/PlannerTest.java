package fastlssm.kernels.internal.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What {@code AUTO} picks, by the size of the job and by the JVM. */
class PlannerTest {
  private static final Planner.Job LARGE = new Planner.Job(100_000, 8, 50, 100);
  private static final Planner.Job SMALL = new Planner.Job(100, 3, 5, 100);

  private static Backend picked(Backend asked, Planner.Job job) {
    return Planner.plan(Execution.of(asked, 1), job).arithmetic().backend();
  }

  /** Prints the choices of a JVM with other flags. */
  public static void main(String[] args) {
    System.out.println("auto=" + picked(Backend.AUTO, LARGE));
    System.out.println("named=" + picked(Backend.VECTOR, LARGE));
  }

  private static String inJvm(String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), PlannerTest.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  @Test
  void onlyALargeJobPaysForSimdAndThreads() {
    assertEquals(Backend.VECTOR, picked(Backend.AUTO, LARGE));
    assertEquals(Backend.SCALAR, picked(Backend.AUTO, SMALL));
    assertEquals(Backend.VECTOR, picked(Backend.VECTOR, SMALL));
    assertEquals(3, Planner.plan(Execution.of(Backend.AUTO, 3), LARGE).threads());
    assertEquals(1, Planner.plan(Execution.of(Backend.AUTO, 3), SMALL).threads());
  }

  /** The flags stand in for Graal, which is never asked to compile and so need not be there. */
  @Test
  void underGraalSimdRunsOnlyWhenItIsNamed() throws Exception {
    String output =
        inJvm(
            "--add-modules=jdk.incubator.vector",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:+UseJVMCICompiler",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=exclude,*::*");
    assumeFalse(output.contains("Unrecognized VM option"), "this JVM has no JVMCI");
    assertTrue(output.contains("auto=scalar") && output.contains("named=vector"), output);
  }

  @Test
  void withoutTheModuleAutoFallsBackAndANamedBackEndFails() throws Exception {
    String output = inJvm();
    assertTrue(output.contains("auto=scalar") && output.contains("would be faster"), output);
    assertTrue(
        output.contains("BackendUnavailableException") && !output.contains("named="), output);
  }
}
