package fastlssm.lapack.internal;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import fastlssm.kernels.Backend;
import fastlssm.kernels.BackendUnavailableException;
import fastlssm.kernels.BlockSolver;
import fastlssm.kernels.BlockSystem;
import fastlssm.kernels.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A user's program, which {@link OpenBlasProviderTest} starts in a JVM of its own. */
final class LinkedProgram {
  private LinkedProgram() {}

  /** The arguments name the parts of netlib that the program uses before it calls the kernels. */
  public static void main(String[] args) throws IOException {
    if (List.of(args).contains("blas")) {
      BLAS.getInstance();
    }
    if (List.of(args).contains("lapack")) {
      LAPACK.getInstance();
    }
    try {
      System.out.println(Backend.NATIVE.describe());
    } catch (BackendUnavailableException e) {
      System.out.println("refused: " + e.getMessage());
      return;
    }
    System.gc();
    // The chain [4 -2; -2 5] μ = [0 8], whose solution is [1 2] with no rounding.
    double[] mean = new double[2];
    new BlockSolver(1, 2, Execution.of(Backend.NATIVE, 1))
        .solve(
            BlockSystem.of(new double[] {4, 5}, new double[] {-2}, new double[] {0, 8}),
            mean,
            null,
            null);
    System.out.println("solution " + mean[0] + " " + mean[1]);
    System.out.println(
        "threads "
            + Binding.open("libopenblas.so.0")
                .getFunction("openblas_get_num_threads")
                .invokeInt(new Object[0])
            + ".");
    Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.contains("libquadmath"))
        .forEach(System.out::println);
  }
}
