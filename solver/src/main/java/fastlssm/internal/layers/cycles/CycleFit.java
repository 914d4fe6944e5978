package fastlssm.internal.layers.cycles;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.residuals.Autoregression;
import fastlssm.internal.panel.Frame;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.SharedRegression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the cycles, and fits them to each series by least squares.
 *
 * <p>The choice is one for the whole panel. A cycle taken out of some series and left in others
 * would turn shared weather into differences that the latent states cannot explain. For the same
 * reason, a series whose readings do not cover a cycle borrows it from its closest peer.
 */
public final class CycleFit {
  /** A cycle is kept if it explains this many times what red noise would. */
  private static final double SIGNIFICANT = 4;

  /** The most peers that a series compares itself with. */
  private static final int PEERS = 32;

  /**
   * What was found.
   *
   * @param cycles those that were kept
   * @param coefficients for each series, on their {@link Harmonics}
   * @param borrowedVariances for each series, the variance of what it had to borrow; 0 if it covers
   *     every cycle
   */
  public record Result(List<Cycle> cycles, double[][] coefficients, double[] borrowedVariances) {}

  private final Columns columns;
  private final List<Cycle> candidates;
  private final Harmonics harmonics;
  private final double spacing;
  private final NormalEquations[] equations;
  private final double[] roughness;

  /** Takes the sums of every series. The frames give the sequences' times. */
  public CycleFit(Plan plan, double[][][] values, List<Frame> frames, List<Cycle> candidates) {
    columns = new Columns(values);
    this.candidates = candidates;
    harmonics = Cycle.harmonics(candidates);
    spacing = frames.get(0).timeline().spacing();
    int series = columns.series();
    int k = harmonics.terms();
    SharedRegression.Sums sums =
        new SharedRegression.Sums(new double[series][Packed.size(k)], new double[series][k]);
    for (int s = 0; s < frames.size(); s++) {
      new SharedRegression(
              plan, harmonics.on(frames.get(s).timeline(), frames.get(s).clock()), series)
          .add(values[s], sums);
    }
    equations = new NormalEquations[series];
    roughness = new double[series];
    plan.forEach(
        series,
        m -> {
          double[] found = columns.squaresAndRoughness(m);
          equations[m] = new NormalEquations(sums.grams()[m], sums.weighted()[m], found[0]);
          roughness[m] = found[1];
        });
  }

  /** Chooses and fits. */
  public Result result() {
    List<Cycle> kept = significant();
    int series = equations.length;
    int[] all = terms(kept);
    int[][] own = new int[series][];
    double[][] coefficients = new double[series][];
    for (int m = 0; m < series; m++) {
      own[m] = equations[m].count() > 0 ? terms(determined(m, kept)) : new int[0];
      coefficients[m] = equations[m].solve(own[m], new double[harmonics.terms()]);
    }
    int[] peers =
        IntStream.range(0, series).filter(m -> own[m].length == all.length).limit(PEERS).toArray();
    Result result = new Result(kept, new double[series][], new double[series]);
    for (int m = 0; m < series; m++) {
      double[] found = coefficients[m];
      if (own[m].length < all.length) {
        Borrowed best = borrow(m, own[m], peers, coefficients);
        found = equations[m].solve(own[m], best.coefficients);
        result.borrowedVariances[m] = best.variance;
      }
      double[] chosen = found;
      result.coefficients[m] = Arrays.stream(all).mapToDouble(i -> chosen[i]).toArray();
    }
    return result;
  }

  private record Borrowed(double[] coefficients, double variance) {}

  /**
   * Scales the closest peer's cycles to a series. Their variance grows with the share of the series
   * that the peer does not explain.
   */
  private Borrowed borrow(int m, int[] own, int[] peers, double[][] coefficients) {
    Borrowed best =
        new Borrowed(
            new double[harmonics.terms()],
            equations[m].squares() / Math.max(1, equations[m].count()));
    double closest = 0;
    for (int peer : peers) {
      double[] regression = columns.regression(m, peer);
      if (regression[0] > closest) {
        closest = regression[0];
        double[] scaled = Matrices.scaled(regression[1], coefficients[peer]);
        double borrowed =
            IntStream.range(0, scaled.length)
                .filter(i -> Arrays.binarySearch(own, i) < 0)
                .mapToDouble(i -> scaled[i] * scaled[i])
                .sum();
        best =
            new Borrowed(
                scaled, borrowed * (1 - closest) / Math.max(closest, 0.1) / 4 + Double.MIN_NORMAL);
      }
    }
    return best;
  }

  private List<Cycle> significant() {
    double[] evidence = new double[candidates.size()];
    int[] voters = new int[candidates.size()];
    for (int m = 0; m < equations.length; m++) {
      List<Cycle> own = determined(m, candidates);
      if (own.isEmpty()) {
        continue;
      }
      double[] coefficients = equations[m].solve(terms(own), new double[harmonics.terms()]);
      Autoregression noise = redNoise(m, coefficients);
      for (Cycle cycle : own) {
        int[] terms = terms(List.of(cycle));
        int index = candidates.indexOf(cycle);
        for (int i = 1; i < terms.length && noise.variance() > 0; i++) {
          double power = equations[m].count() * coefficients[terms[i]] * coefficients[terms[i]];
          evidence[index] +=
              power / noise.spectrum(harmonics.turn(terms[i], spacing)) / (terms.length - 1);
        }
        voters[index]++;
      }
    }
    return IntStream.range(0, voters.length)
        .filter(
            c ->
                voters[c] > 0
                    && (candidates.get(c).given() || evidence[c] > SIGNIFICANT * voters[c]))
        .mapToObj(candidates::get)
        .toList();
  }

  /** Returns the AR(1) process with the variance and the roughness that the cycles leave. */
  private Autoregression redNoise(int m, double[] coefficients) {
    double variance = equations[m].variance(coefficients);
    double left = roughness[m];
    for (int i = 1; i < coefficients.length; i++) {
      left -= coefficients[i] * coefficients[i] * 2 * (1 - Math.cos(harmonics.turn(i, spacing)));
    }
    double persistence = 1 - Math.max(left, 0.01 * roughness[m]) / (2 * variance);
    return new Autoregression(persistence > 0 ? Math.min(persistence, 1 - 1e-9) : 0, variance, 0);
  }

  private List<Cycle> determined(int m, List<Cycle> among) {
    List<Cycle> own = new ArrayList<>();
    for (Cycle cycle : among) {
      own.add(cycle);
      if (!equations[m].determines(terms(own))) {
        own.remove(cycle);
      }
    }
    return own;
  }

  /** Returns the constant and the terms of some cycles, as indices among all the candidates'. */
  private int[] terms(List<Cycle> cycles) {
    IntStream.Builder terms = IntStream.builder().add(0);
    int first = 1;
    for (Cycle cycle : candidates) {
      int end = first + 2 * cycle.frequencies().length;
      if (cycles.contains(cycle)) {
        IntStream.range(first, end).forEach(terms);
      }
      first = end;
    }
    return terms.build().toArray();
  }
}
