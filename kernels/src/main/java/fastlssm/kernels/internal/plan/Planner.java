package fastlssm.kernels.internal.plan;

import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.Backends;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import java.util.concurrent.Executor;

/**
 * Picks a back end and a number of threads by the size of a job. The choice depends on the job
 * alone, never on timing, so that results repeat. docs/performance.md has the measurements.
 */
public final class Planner {
  /** For a workspace that is reused without end, where warm-up does not count. */
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /** Multiply-adds that scalar code finishes before C2 has compiled the vector code. */
  private static final double WARM_UP = 1.5e9;

  /** Multiply-adds, for each lane, that pay for waking another thread. */
  private static final double THREAD_WORK = 2.5e5;

  /** Below this many states, joining the segments costs more than the lanes save. */
  private static final int VECTOR_STATES = 24;

  /** From this block size LAPACK beats a lane for each segment on a long chain. */
  private static final int NATIVE_OVER_VECTOR = 40;

  /** The same on a short chain, where joining the segments reads each of them whole. */
  private static final int NATIVE_OVER_SHORT_VECTOR = 24;

  private static final int LONG_CHAIN = 4000;

  /** From this block size LAPACK beats scalar Java, calls through JNI included. */
  private static final int NATIVE_OVER_SCALAR = 10;

  /** From this size BLAS beats scalar Java in the rotation. It never beats SIMD. */
  private static final int NATIVE_ROTATION = 12;

  private Planner() {}

  /**
   * The size of a job.
   *
   * @param states the number of blocks in the chain
   * @param dimension the size of a block
   * @param series how many masked terms make up each block
   * @param passes at most how many times the chain is solved
   */
  public record Job(long states, int dimension, int series, int passes) {
    /** Returns the multiply-adds in one pass. */
    public double work() {
      double d = dimension;
      return (double) states * (4.5 * d * d * d + 4 * d * d + series * (d * d + 3 * d) + 40);
    }
  }

  /** Plans a job on at most the given number of threads. */
  public static Plan plan(Backend backend, int threads, Executor executor, Job job) {
    Arithmetic arithmetic = backend == Backend.AUTO ? pick(job) : Backends.require(backend);
    int lanes = arithmetic.lanes();
    double worthwhile = Math.min(job.work() / lanes / THREAD_WORK, job.states() / (32.0 * lanes));
    return new Plan(arithmetic, (int) Math.max(1, Math.min(threads, worthwhile)), executor);
  }

  /** Plans a job as the caller asked. */
  public static Plan plan(Execution execution, Job job) {
    return plan(execution.backend(), execution.threads(), execution.executor(), job);
  }

  /** Returns the arithmetic for the rotation of a fit whose smoother runs on {@code smoother}. */
  public static Arithmetic forRotation(Backend backend, Arithmetic smoother, int dimension) {
    boolean small = smoother.backend() == Backend.NATIVE && dimension < NATIVE_ROTATION;
    return backend == Backend.AUTO && small ? ScalarArithmetic.INSTANCE : smoother;
  }

  /** Returns the arithmetic for a rotation on its own. */
  public static Arithmetic forRotation(Backend backend) {
    return backend == Backend.AUTO ? Backends.prefer(Backend.VECTOR) : Backends.require(backend);
  }

  private static Arithmetic pick(Job job) {
    Arithmetic scalar = ScalarArithmetic.INSTANCE;
    if (job.work() * job.passes() < WARM_UP) {
      return scalar;
    }
    int d = job.dimension();
    int crossover = job.states() >= LONG_CHAIN ? NATIVE_OVER_VECTOR : NATIVE_OVER_SHORT_VECTOR;
    if (job.states() < VECTOR_STATES) {
      return d < NATIVE_OVER_SCALAR ? scalar : Backends.prefer(Backend.NATIVE);
    }
    if (d >= crossover) {
      return Backends.prefer(Backend.NATIVE, Backend.VECTOR);
    }
    return d < NATIVE_OVER_SCALAR
        ? Backends.prefer(Backend.VECTOR)
        : Backends.prefer(Backend.VECTOR, Backend.NATIVE);
  }
}
