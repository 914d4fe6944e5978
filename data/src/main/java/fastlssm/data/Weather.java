package fastlssm.data;

import fastlssm.Panel;
import fastlssm.Timeline;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Ten-minute temperatures at 66 stations on a northern coast: seasons, a daily cycle that is
 * strongest inland under clear summer skies, weather systems, smooth regional patterns, and each
 * station's own drift and noise. It is not drawn from the model that is fitted to it.
 */
public final class Weather {
  /** The length of the paper's weather panel. */
  public static final int STEPS = 89_202;

  private static final int STATIONS = 66;
  private static final int PATTERNS = 12;
  private static final int DAY = 144;
  private static final double IN_OUTAGES = 0.25;

  /** With the outages, this makes 35% missing. */
  private static final double SCATTERED = 1 - 0.65 / (1 - IN_OUTAGES);

  // Random.nextGaussian gives the same numbers on every JDK, unlike the newer generators.
  private final Random random;
  private final int steps;
  private final double[] season;
  private final double[] daily;
  private final double[] systems;
  private final double[][] patterns = new double[PATTERNS][];
  private final double[][] waves = new double[PATTERNS][];
  private double[] station = new double[0];

  private Weather(int steps, long seed) {
    this.steps = steps;
    random = new Random(seed);
    systems = smooth(3.5, 4 * DAY);
    double[] cloud = smooth(1, DAY);
    season = new double[steps];
    daily = new double[steps];
    for (int n = 0; n < steps; n++) {
      season[n] = -Math.cos(2 * Math.PI * (n / (double) DAY - 25) / 365.25);
      double hour = 2 * Math.PI * (n % DAY - 84) / DAY;
      double strength = (2.4 + 1.7 * season[n]) * (1 - 0.6 * Math.tanh(cloud[n]));
      daily[n] = strength * (Math.cos(hour) + 0.2 * Math.cos(2 * hour + 0.6));
    }
    for (int k = 0; k < PATTERNS; k++) {
      patterns[k] = smooth(1.4 / (1 + 0.5 * k), DAY / (1 + 0.3 * k));
      double angle = random.nextDouble(2 * Math.PI);
      double number = 2 + 0.8 * k;
      waves[k] =
          new double[] {number * Math.cos(angle), number * Math.sin(angle), random.nextDouble(7)};
    }
  }

  /**
   * Returns a panel in degrees Celsius, with 35% missing, scattered and in outages.
   *
   * @param steps N, the number of time steps, ten minutes each
   * @param seed the same seed gives the same panel
   */
  public static Panel simulate(int steps, long seed) {
    if (steps < 1) {
      throw new IllegalArgumentException("steps must be at least 1, not " + steps);
    }
    Weather weather = new Weather(steps, seed);
    return Panel.of(
            steps,
            IntStream.rangeClosed(1, STATIONS)
                .mapToObj(m -> String.format(Locale.ROOT, "station-%02d", m))
                .toList(),
            (n, m) -> weather.reading(n))
        .withTimeline(
            new Timeline.Clock(LocalDateTime.of(2006, 1, 1, 0, 0), Duration.ofMinutes(10)));
  }

  /** The panel asks series by series, so step 0 starts the next station. */
  private double reading(int step) {
    if (step == 0) {
      station = nextStation();
    }
    return station[step];
  }

  private double[] nextStation() {
    double east = random.nextDouble();
    double inland = random.nextDouble();
    double level = 6.5 - 2 * inland + 0.4 * random.nextGaussian();
    double noise = random.nextDouble(0.08, 0.2);
    double[] y = smooth(random.nextDouble(0.25, 0.55), DAY / 8.0);
    for (int k = 0; k < PATTERNS; k++) {
      double weight = Math.cos(waves[k][0] * east + waves[k][1] * inland + waves[k][2]);
      for (int n = 0; n < steps; n++) {
        y[n] += weight * patterns[k][n];
      }
    }
    int lag = (int) (12 * east);
    for (int n = 0; n < steps; n++) {
      double value =
          y[n]
              + level
              + (10 + 2 * inland) * season[n]
              + (0.6 + 0.7 * inland) * daily[n]
              + (1 - 0.25 * season[n]) * systems[Math.max(0, n - lag)]
              + noise * random.nextGaussian();
      y[n] = random.nextDouble() < SCATTERED ? Double.NaN : Math.rint(10 * value) / 10 + 0.0;
    }
    addOutages(y);
    return y;
  }

  /** Outages last from an hour to weeks, and the shorter are the more common. */
  private void addOutages(double[] y) {
    boolean[] out = new boolean[steps];
    int left = (int) (IN_OUTAGES * steps);
    double longest = Math.max(7, Math.min(30 * DAY, steps / 10));
    while (left > 0) {
      int start = random.nextInt(steps);
      double length = 6 * Math.pow(longest / 6, random.nextDouble());
      for (int n = start; n < Math.min(steps, start + length) && left > 0; n++) {
        left -= out[n] ? 0 : 1;
        out[n] = true;
        y[n] = Double.NaN;
      }
    }
  }

  /** Returns low-passed AR(1) noise with about this deviation and this memory in steps. */
  private double[] smooth(double deviation, double memory) {
    double keep = Math.exp(-1 / memory);
    double kick = deviation * Math.sqrt(1 - keep * keep);
    double follow = Math.min(1, 12 / memory);
    double[] out = new double[steps];
    double rough = deviation * random.nextGaussian();
    double value = rough;
    for (int n = 0; n < steps; n++) {
      rough = keep * rough + kick * random.nextGaussian();
      value += follow * (rough - value);
      out[n] = value;
    }
    return out;
  }
}
