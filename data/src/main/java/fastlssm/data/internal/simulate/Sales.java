package fastlssm.data.internal.simulate;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;

/** Weekly log sales of shops in regions, whose response to price and promotion drifts. */
public final class Sales {
  /** The number of shops in Bakker and Heskes' newspaper data. */
  public static final int SHOPS = 343;

  /** The number of weeks in those data. */
  public static final int WEEKS = 156;

  private static final double[] USUAL = {8, -1.2, 0.5};
  private static final double[] DRIFT = {0.05, 0.02, 0.02};
  private static final double NOISE = 0.15;
  private static final double MISSING = 0.04;

  private Sales() {}

  /** Takes the rows of a long table. */
  @FunctionalInterface
  public interface Sink {
    /** Takes one shop's week. Shops, regions and weeks count from 1, and featured is 0 or 1. */
    void row(int shop, int region, int week, double sales, double price, int featured)
        throws IOException;
  }

  /** Simulates week by week. The first and the last week have no gaps. */
  public static void simulate(int shops, int weeks, long seed, Sink sink) throws IOException {
    Random random = new Random(seed);
    double[][] regions = new double[(int) Math.ceil(Math.sqrt(shops) / 2)][USUAL.length];
    double[][] own = new double[shops][USUAL.length];
    double[] top = USUAL.clone();
    for (int week = 1; week <= weeks; week++) {
      follow(top, USUAL, week == 1 ? 0 : 0.98, random);
      for (double[] region : regions) {
        follow(region, top, week == 1 ? 0 : 0.8, random);
      }
      for (int shop = 0; shop < shops; shop++) {
        double[] b = own[shop];
        follow(b, regions[shop % regions.length], week == 1 ? 0 : 0.9, random);
        double price = 2 + 0.3 * random.nextGaussian();
        int featured = random.nextDouble() < 0.25 ? 1 : 0;
        double sales = b[0] + b[1] * (price - 2) + b[2] * featured + NOISE * random.nextGaussian();
        if (week == 1 || week == weeks || random.nextDouble() >= MISSING) {
          sink.row(shop + 1, shop % regions.length + 1, week, sales, price, featured);
        }
      }
    }
  }

  private static void follow(double[] state, double[] parent, double memory, Random random) {
    Arrays.setAll(
        state, j -> parent[j] + memory * (state[j] - parent[j]) + DRIFT[j] * random.nextGaussian());
  }
}
