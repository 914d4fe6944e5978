package fastlssm.validation.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import fastlssm.kernels.Backend;
import fastlssm.kernels.BatchSolver;
import fastlssm.kernels.BlockSolver;
import fastlssm.kernels.BlockSystem;
import fastlssm.kernels.Execution;
import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.ChainSystem;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The public solvers against a dense inverse. */
@Tag("every-width")
class BlockSolverTest {
  private static double[] joined(List<Chain> chains, Function<Chain, double[]> part) {
    return chains.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void solvesOneChain(Backend backend) {
    Engines.plan(backend, 1);
    for (boolean constant : new boolean[] {true, false}) {
      Chain chain = new Chain(1, 3, 61, 0.9, constant, n -> n % 3 > 0);
      ChainSystem s = chain.system;
      BlockSolver solver = new BlockSolver(3, 61, Execution.of(backend, 2));
      ChainResult out = chain.emptyResult();
      BlockSystem system =
          constant
              ? BlockSystem.withConstantUpper(s.diagonal(), s.upper(), s.right())
              : BlockSystem.of(s.diagonal(), s.upper(), s.right());
      assertEquals(
          chain.logDeterminant,
          solver.solve(system, out.means(), out.covariances(), out.crosses()),
          1e-9);
      assertEquals(backend, solver.backend());
      Dense.assertClose(chain.means, out.means(), 1e-10, "solution");
      Dense.assertClose(chain.covariances, out.covariances(), 1e-10, "diagonal");
      Dense.assertClose(chain.crosses, out.crosses(), 1e-10, "upper");
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void solvesABatch(Backend backend) {
    Engines.plan(backend, 1);
    for (int[] shape : new int[][] {{1, 1, 1}, {2, 1, 5}, {3, 11, 19}, {7, 9, 301}}) {
      List<Chain> chains =
          IntStream.range(0, shape[2])
              .mapToObj(i -> new Chain(i, shape[0], shape[1], 0.9, false, n -> true))
              .toList();
      double[] diagonal = joined(chains, c -> c.system.diagonal());
      BlockSystem system =
          BlockSystem.of(
              diagonal,
              joined(chains, c -> c.system.upper()),
              joined(chains, c -> c.system.right()));
      BatchSolver solver = new BatchSolver(shape[0], shape[1], shape[2], Execution.of(backend, 3));
      double[] solution = joined(chains, c -> c.emptyResult().means());
      double[] inverse = new double[diagonal.length];
      double[] upper = joined(chains, c -> c.emptyResult().crosses());
      double[] logs = solver.solve(system, solution, inverse, upper);
      assertEquals(backend, solver.backend());
      Dense.assertClose(
          joined(chains, c -> new double[] {c.logDeterminant}), logs, 1e-10, "log-determinants");
      Dense.assertClose(joined(chains, c -> c.means), solution, 1e-10, "solution");
      Dense.assertClose(joined(chains, c -> c.covariances), inverse, 1e-10, "diagonal");
      Dense.assertClose(joined(chains, c -> c.crosses), upper, 1e-10, "upper");
      diagonal[diagonal.length - 1] = -1;
      NotPositiveDefiniteException error =
          assertThrows(
              NotPositiveDefiniteException.class, () -> solver.solve(system, solution, null, null));
      assertEquals(List.of(shape[2] - 1, shape[1] - 1), List.of(error.chain(), error.step()));
    }
  }
}
