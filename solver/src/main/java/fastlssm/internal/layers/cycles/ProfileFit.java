package fastlssm.internal.layers.cycles;

import fastlssm.internal.Matrices;
import fastlssm.internal.panel.Frame;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Fits the table of a {@link Season} to every series, with as many harmonics as the data bear.
 *
 * <p>The phase means are written in harmonics of the day. In a week the days are first turned into
 * their principal patterns, such as weekday against weekend, so that a few patterns hold the
 * signal. Each coefficient is then shrunk by its share of signal, which is pooled over the series.
 */
public final class ProfileFit {
  private static final int MOST_HARMONICS = 144;

  /** The pooled signal-to-noise ratio counts as much as this many of a series' own. */
  private static final double POOLING = 4;

  /** A season is kept if its power stands this many standard errors above the noise. */
  private static final double SIGNIFICANT = 4;

  /** It must also explain this share of the variance, averaged over the series. */
  private static final double WORTHWHILE = 1e-3;

  private final Season season;
  private final Plan plan;
  private final PhaseMeans[] tables;
  private final int harmonics;

  /** How many groups of cycles the noise is measured from. */
  private final double groups;

  private final double[][] waves;
  private final double[][] patterns;

  /** Tabulates the series, which are by sequence, series and step. */
  public ProfileFit(Plan plan, double[][][] values, List<Frame> frames, Season season) {
    this.plan = plan;
    this.season = season;
    int size = season.size();
    List<int[]> slots = new ArrayList<>();
    for (Frame frame : frames) {
      // Each sequence starts in another group, since several may cover the same times.
      long shift = (long) slots.size() * size;
      slots.add(
          Arrays.stream(frame.localPositions())
              .mapToInt(p -> Math.floorMod(season.tick(p) + shift, PhaseMeans.GROUPS * size))
              .toArray());
    }
    int period = (int) Math.round(season.steps(frames.get(0).timeline()));
    long steps = frames.stream().mapToLong(Frame::steps).sum();
    groups = Math.max(2, Math.min(PhaseMeans.GROUPS, (double) steps / period));
    tables = new PhaseMeans[values[0].length];
    plan.forEach(
        tables.length,
        m ->
            tables[m] =
                PhaseMeans.of(
                    Arrays.stream(values).map(all -> all[m]).toList(), slots, size, period));
    int phases = season.phases();
    harmonics = Math.min(MOST_HARMONICS, phases / 2) + 1;
    waves = new double[2 * harmonics][phases];
    for (int i = 0; i < waves.length; i++) {
      int k = i / 2;
      double norm = Math.sqrt((k == 0 || 2 * k == phases ? 1.0 : 2.0) / phases);
      for (int p = 0; p < phases; p++) {
        double angle = 2 * Math.PI * k * p / phases;
        waves[i][p] = norm * (i % 2 == 0 ? Math.cos(angle) : Math.sin(angle));
      }
    }
    patterns = patterns();
  }

  /** Returns the eigenvectors of the days' covariance, over all series and phases. */
  private double[][] patterns() {
    int days = season.days();
    int phases = season.phases();
    double[] covariance = new double[days * days];
    for (PhaseMeans table : tables) {
      double weight = 1 / (table.variance() + 1e-12);
      for (int i = 0; i < covariance.length; i++) {
        for (int p = 0; p < phases; p++) {
          covariance[i] +=
              weight * table.means()[i / days * phases + p] * table.means()[i % days * phases + p];
        }
      }
    }
    return Matrices.rows(days, Matrices.eigenvectors(days, covariance));
  }

  /** Returns a table's coefficients: a cosine and a sine for each pattern and harmonic. */
  private double[] coefficients(double[] table) {
    int phases = season.phases();
    double[] found = new double[patterns.length * waves.length];
    for (int r = 0; r < patterns.length; r++) {
      double[] day = new double[phases];
      for (int i = 0; i < table.length; i++) {
        day[i % phases] += patterns[r][i / phases] * table[i];
      }
      for (int i = 0; i < waves.length; i++) {
        found[r * waves.length + i] = Matrices.dot(waves[i], day);
      }
    }
    return found;
  }

  private double[] table(double[] coefficients) {
    int phases = season.phases();
    double[] table = new double[season.size()];
    for (int r = 0; r < patterns.length; r++) {
      double[] day = new double[phases];
      for (int i = 0; i < waves.length; i++) {
        double coefficient = coefficients[r * waves.length + i];
        for (int p = 0; p < phases && coefficient != 0; p++) {
          day[p] += coefficient * waves[i][p];
        }
      }
      for (int i = 0; i < table.length; i++) {
        table[i] += patterns[r][i / phases] * day[i % phases];
      }
    }
    return table;
  }

  private static double[] power(double[] coefficients) {
    double[] power = new double[coefficients.length / 2];
    Arrays.setAll(
        power, k -> Math.pow(coefficients[2 * k], 2) + Math.pow(coefficients[2 * k + 1], 2));
    return power;
  }

  /** Returns each series' table, or nothing if the series do not show the season. */
  public Optional<double[][]> result() {
    if (!significant()) {
      return Optional.empty();
    }
    int series = tables.length;
    double[][] coefficients = new double[series][];
    double[][] noise = new double[series][];
    plan.forEach(
        series,
        m -> {
          coefficients[m] = coefficients(tables[m].means());
          noise[m] = noise(tables[m]);
        });
    double[][] ratios =
        ratios(Arrays.stream(coefficients).map(ProfileFit::power).toArray(double[][]::new), noise);
    double[] pooled = pooled(ratios);
    double excess = Arrays.stream(pooled).map(ratio -> Math.max(0, ratio - 1)).sum();
    double explained = 0;
    for (int m = 0; m < series; m++) {
      double strength =
          Arrays.stream(ratios[m]).map(r -> Math.max(0, r - 1)).sum() / (excess + 1e-300);
      for (int k = 0; k < pooled.length; k++) {
        double signal =
            Math.max(0, POOLING * strength * Math.max(0, pooled[k] - 1) + ratios[m][k] - 1)
                / (POOLING + 1);
        double share = pooled[k] > 1 ? signal / (1 + signal) : 0;
        for (int i = 2 * k; i < 2 * k + 2; i++) {
          coefficients[m][i] *= share;
          explained += Math.pow(coefficients[m][i], 2) / (tables[m].variance() + 1e-12);
        }
      }
    }
    if (explained < WORTHWHILE * series * season.size()) {
      return Optional.empty();
    }
    plan.forEach(series, m -> coefficients[m] = table(coefficients[m]));
    return Optional.of(coefficients);
  }

  /**
   * Tests the power of each harmonic. It is summed over the patterns, which were chosen to hold as
   * much as they can and would flatter noise.
   */
  private boolean significant() {
    double[][] powers = new double[tables.length][];
    double[][] noise = new double[tables.length][];
    plan.forEach(
        tables.length,
        m -> {
          PhaseMeans table = tables[m].contrasting(season.days());
          powers[m] = byHarmonic(power(coefficients(table.means())));
          noise[m] = byHarmonic(noise(table));
        });
    double[] pooled = pooled(ratios(powers, noise));
    // Noise that is measured from a few cycles is itself uncertain, and is often far too low.
    double trust = (1 - 1 / groups) / (1 - 1.0 / PhaseMeans.GROUPS);
    double precision = trust * Math.sqrt(Math.max(1, season.days() - 1));
    double evidence = Arrays.stream(pooled).map(ratio -> ratio - 1).sum() / Math.sqrt(harmonics);
    double strongest = Arrays.stream(pooled).max().orElseThrow() - 1;
    return precision * Math.max(evidence, strongest / SIGNIFICANT) >= SIGNIFICANT;
  }

  private double[] noise(PhaseMeans means) {
    double[] sum = new double[patterns.length * harmonics];
    for (double[] table : means.noise()) {
      sum = Matrices.plus(sum, 1, power(coefficients(table)));
    }
    return sum;
  }

  private static double[] pooled(double[][] ratios) {
    double[] pooled = new double[ratios[0].length];
    for (double[] own : ratios) {
      pooled = Matrices.plus(pooled, 1.0 / ratios.length, own);
    }
    return pooled;
  }

  private double[] byHarmonic(double[] power) {
    double[] sums = new double[harmonics];
    for (int k = 0; k < power.length; k++) {
      sums[k % harmonics] += power[k];
    }
    return sums;
  }

  /**
   * Returns each coefficient's power over that of its noise. A series' noise is its own in size,
   * and its spectrum is pooled over the series and over neighbouring harmonics.
   */
  private double[][] ratios(double[][] powers, double[][] noise) {
    int count = noise[0].length;
    double[] sizes = new double[noise.length];
    double[] shape = new double[count];
    for (int m = 0; m < noise.length; m++) {
      sizes[m] = Arrays.stream(noise[m]).sum() + 1e-20;
      shape = Matrices.plus(shape, 1 / sizes[m] / noise.length, noise[m]);
    }
    double[] smooth = new double[count];
    for (int k = 0; k < count; k++) {
      int first = k / harmonics * harmonics;
      int reach = Math.min(Math.min(3, (k - first + 1) / 2), first + harmonics - 1 - k);
      smooth[k] =
          Arrays.stream(shape, k - reach, k + reach + 1).average().orElseThrow() + 1e-3 / count;
    }
    double[][] ratios = new double[noise.length][];
    for (int m = 0; m < noise.length; m++) {
      ratios[m] = powers[m].clone();
      for (int k = 0; k < count; k++) {
        ratios[m][k] /= sizes[m] * smooth[k];
      }
    }
    return ratios;
  }
}
