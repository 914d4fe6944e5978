package fastlssm.bench;

import java.util.Random;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;

/** The FMA peak of one core: twelve independent sums that never leave the registers. */
public class PeakBenchmark extends Timed {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int ROUNDS = 2000;
  private static final int L = SPECIES.length();

  /** The floating-point operations in one call. */
  static final double FLOPS = 2.0 * 12 * ROUNDS * L;

  private final double[] memory = new Random(1).doubles(15L * L).toArray();

  /** Multiplies and adds. */
  @Benchmark
  public double[] peak() {
    DoubleVector x = DoubleVector.broadcast(SPECIES, memory[12]);
    DoubleVector y = DoubleVector.broadcast(SPECIES, memory[13]);
    DoubleVector a = DoubleVector.broadcast(SPECIES, memory[0]);
    DoubleVector b = DoubleVector.broadcast(SPECIES, memory[1]);
    DoubleVector c = DoubleVector.broadcast(SPECIES, memory[2]);
    DoubleVector d = DoubleVector.broadcast(SPECIES, memory[3]);
    DoubleVector e = DoubleVector.broadcast(SPECIES, memory[4]);
    DoubleVector f = DoubleVector.broadcast(SPECIES, memory[5]);
    DoubleVector g = DoubleVector.broadcast(SPECIES, memory[6]);
    DoubleVector h = DoubleVector.broadcast(SPECIES, memory[7]);
    DoubleVector i = DoubleVector.broadcast(SPECIES, memory[8]);
    DoubleVector j = DoubleVector.broadcast(SPECIES, memory[9]);
    DoubleVector k = DoubleVector.broadcast(SPECIES, memory[10]);
    DoubleVector l = DoubleVector.broadcast(SPECIES, memory[11]);
    for (int round = 0; round < ROUNDS; round++) {
      a = x.fma(y, a);
      b = x.fma(y, b);
      c = x.fma(y, c);
      d = x.fma(y, d);
      e = x.fma(y, e);
      f = x.fma(y, f);
      g = x.fma(y, g);
      h = x.fma(y, h);
      i = x.fma(y, i);
      j = x.fma(y, j);
      k = x.fma(y, k);
      l = x.fma(y, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(memory, 14 * L);
    return memory;
  }
}
