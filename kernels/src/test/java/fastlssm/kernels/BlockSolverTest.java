package fastlssm.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** What the public solvers refuse. The validation module compares them with a dense inverse. */
class BlockSolverTest {
  private static final Execution SCALAR = Execution.of(Backend.SCALAR, 1);

  private final double[] diagonal = {4, 5};
  private final double[] right = {0, 8};
  private final double[] mean = new double[2];
  private final BlockSystem system = BlockSystem.of(diagonal, new double[] {-2}, right);
  private final BlockSolver solver = new BlockSolver(1, 2, SCALAR);

  private static void assertRefused(String phrase, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(phrase), message);
  }

  @Test
  void badArraysAreNamed() {
    assertRefused("solution must have 2", () -> solver.solve(system, new double[5], null, null));
    assertRefused("an array of its own", () -> solver.solve(system, right, null, null));
    right[1] = Double.NaN;
    assertRefused("NaN at step 1", () -> solver.solve(system, mean, null, null));
  }

  @Test
  void aBadShapeIsRefusedBeforeAnythingIsAllocated() {
    assertRefused("at least 1", () -> new BatchSolver(2, 3, 0, SCALAR));
    assertThrows(JobTooLargeException.class, () -> new BlockSolver(1000, 2_000_000_000, SCALAR));
  }

  @Test
  void aSolverWorksAgainAfterABadPivot() {
    diagonal[1] = 0.5;
    assertEquals(
        1,
        assertThrows(
                NotPositiveDefiniteException.class, () -> solver.solve(system, mean, null, null))
            .step());
    diagonal[1] = 5;
    assertEquals(Math.log(16), solver.solve(system, mean, null, null), 1e-15);
    assertArrayEquals(new double[] {1, 2}, mean, 1e-15);
  }
}
