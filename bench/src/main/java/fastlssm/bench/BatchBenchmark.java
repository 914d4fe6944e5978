package fastlssm.bench;

import fastlssm.kernels.Backend;
import fastlssm.kernels.BatchSolver;
import fastlssm.kernels.BlockSolver;
import fastlssm.kernels.BlockSystem;
import fastlssm.kernels.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** 1,000 short chains on one thread: a chain in each lane, against a scalar solver in a loop. */
public class BatchBenchmark extends Timed {
  private static final int CHAINS = 1000;
  private static final int STEPS = 50;

  @Param({"4", "10"})
  public int dim;

  private BatchSolver batch;
  private BlockSolver single;
  private BlockSystem all;
  private List<BlockSystem> each;
  private double[][] allResults;
  private List<double[][]> eachResults;

  /** Builds the same systems in both layouts. */
  @Setup
  public void prepare() {
    Random random = new Random(1);
    int block = dim * dim;
    double[] diagonal = random.doubles((long) CHAINS * STEPS * block).map(x -> x / dim).toArray();
    Arrays.setAll(diagonal, i -> diagonal[i] + (i % block % (dim + 1) == 0 ? 4 : 0));
    double[] upper = random.doubles(block).map(x -> x / dim).toArray();
    double[] right = random.doubles((long) CHAINS * STEPS * dim).toArray();
    all = BlockSystem.withConstantUpper(diagonal, upper, right);
    each =
        IntStream.range(0, CHAINS)
            .mapToObj(
                c -> BlockSystem.withConstantUpper(slice(diagonal, c), upper, slice(right, c)))
            .toList();
    allResults = results(CHAINS);
    eachResults = IntStream.range(0, CHAINS).mapToObj(c -> results(1)).toList();
    batch = new BatchSolver(dim, STEPS, CHAINS, Execution.of(Backend.VECTOR, 1));
    single = new BlockSolver(dim, STEPS, Execution.of(Backend.SCALAR, 1));
  }

  private static double[] slice(double[] array, int chain) {
    return Arrays.copyOfRange(
        array, array.length / CHAINS * chain, array.length / CHAINS * (chain + 1));
  }

  private double[][] results(int chains) {
    return new double[][] {
      new double[chains * STEPS * dim], new double[chains * STEPS * dim * dim]
    };
  }

  /** Solutions, diagonal inverse blocks and log-determinants, by the batch solver. */
  @Benchmark
  public double[] batch() {
    return batch.solve(all, allResults[0], allResults[1], null);
  }

  /** The same, a chain at a time. */
  @Benchmark
  public double scalarLoop() {
    double sum = 0;
    for (int c = 0; c < CHAINS; c++) {
      sum += single.solve(each.get(c), eachResults.get(c)[0], eachResults.get(c)[1], null);
    }
    return sum;
  }
}
