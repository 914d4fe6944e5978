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
    DoubleVector x = at(12), y = at(13);
    DoubleVector a = at(0), b = at(1), c = at(2), d = at(3), e = at(4), f = at(5);
    DoubleVector g = at(6), h = at(7), i = at(8), j = at(9), k = at(10), l = at(11);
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

  private DoubleVector at(int index) {
    return DoubleVector.fromArray(SPECIES, memory, index * L);
  }
}
