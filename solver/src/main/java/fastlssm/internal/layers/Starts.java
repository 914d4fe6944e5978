package fastlssm.internal.layers;

import fastlssm.internal.Gamma;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.vb.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Where VB-EM starts. That is at random, as in the paper: principal components reach worse bounds
 * on real data.
 *
 * @param settings may give the first start's loadings
 * @param series every series, fitted or not
 * @param states whether there are to be latent states
 * @param fitted the first start, if the fit goes on from an earlier one
 * @param variances that of each row of C, to which a random start is scaled; null for 1
 */
public record Starts(
    Settings settings,
    List<Series> series,
    boolean states,
    @Nullable Parameters fitted,
    double @Nullable [] variances) {
  /** A scaled series had a variance of 1, so one above this has changed out of recognition. */
  private static final double OFF_SCALE = 1000;

  /** Returns whether a start, counted from 1, goes on from an earlier fit. */
  boolean isFitted(int start) {
    return start == 1 && fitted != null;
  }

  /** Returns a start, counted from 1. */
  Parameters next(int d, int start, Random random) {
    if (start == 1 && fitted != null) {
      return widened(fitted);
    }
    double[][] given = start == 1 ? settings.initialLoadings : null;
    if (given != null && given.length != series.size()) {
      throw new IllegalArgumentException(
          "the initial loadings have "
              + given.length
              + " rows, but there are "
              + series.size()
              + " series");
    }
    // Loadings of zero are a fixed point, at which the states explain nothing.
    double[][] loadings = new double[Series.rows(series).size()][d];
    List<Gamma> noise = new ArrayList<>();
    for (int row = 0; row < loadings.length; row++) {
      double variance = variances != null && variances[row] > 1e-12 ? variances[row] : 1;
      Arrays.setAll(loadings[row], j -> states ? Math.sqrt(variance) * random.nextGaussian() : 0);
      noise.add(new Gamma(1, variance));
    }
    for (int m = 0; given != null && states && m < given.length; m++) {
      if (series.get(m).fitted()) {
        loadings[series.get(m).row()] = given[m];
      }
    }
    Parameters q = Parameters.startingFrom(d, loadings);
    return new Parameters(
        q.loadings(), q.loadingsRelevance(), q.dynamics(), q.dynamicsRelevance(), noise);
  }

  /**
   * Returns earlier parameters with more noise in each series that is far beyond the scale that it
   * was fitted on. The states would otherwise chase its readings until the arithmetic broke down.
   */
  private Parameters widened(Parameters q) {
    List<Series> rows = Series.rows(series);
    List<Gamma> noise = new ArrayList<>(q.noise());
    for (int row = 0; variances != null && row < rows.size(); row++) {
      if (variances[row] > OFF_SCALE && !rows.get(row).transform().equals(Transform.IDENTITY)) {
        noise.set(row, new Gamma(1, variances[row]));
      }
    }
    return noise.equals(q.noise())
        ? q
        : new Parameters(
            q.loadings(),
            q.loadingsRelevance(),
            q.dynamics(),
            q.dynamicsRelevance(),
            noise,
            q.persistence());
  }
}
