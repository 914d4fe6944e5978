package fastlssm.internal.fit;

import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.holdout.Folds;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes every open choice by one rule. It changes one thing at a time, fits both models with some
 * readings hidden, and keeps the change if it fills those clearly better.
 */
final class Selection {
  /** A trial runs this many iterations, and a joint one as many again. */
  private static final int ITERATIONS = 15;

  /** The winning trial runs on until it converges, but for no more than this many. */
  private static final int WINNER_ITERATIONS = 200;

  private static final double TOLERANCE = 1e-4;
  private static final int MOST_DIMENSIONS = 40;
  private static final double GROWTH = 1.6;

  /**
   * How clearly a change must win.
   *
   * @param share of the error that it must save
   * @param standardErrors by which that saving must stand above zero
   */
  record Margin(double share, double standardErrors) {
    static final Margin USUAL = new Margin(0.002, 1);

    /** For a richer model, which many real panels gain by. */
    static final Margin LIKELY = new Margin(0.01, 0);

    /** For leaving out harmonics that have passed a test of significance. */
    static final Margin UNLIKELY = new Margin(0.002, 2);
  }

  /** With fewer hidden readings than this nothing can be judged, and gaps get straight lines. */
  private static final int FEWEST = 6;

  private final Family family;
  private final Settings settings;
  private final Settings brief;
  private final boolean open;
  private final Folds folds;
  private final Map<Choice, Trial> tried = new HashMap<>();

  /** Hides readings. Unless the choices are open, only the first is tried, for its errors. */
  Selection(Family family, boolean open) {
    this.family = family;
    this.open = open;
    settings = family.settings;
    folds = Folds.of(family.data.readings(), family.data.order(), family.data.shortestPeriod());
    brief = settings.copy();
    brief.iterations = ITERATIONS;
    brief.tolerance = TOLERANCE;
    brief.restarts = 1;
    brief.rotation = true;
    brief.initialLoadings = null;
    brief.listener = progress -> {};
    brief.cancelled = () -> false;
  }

  /** Returns the trial of the best structure. */
  Trial best(Choice first) {
    Trial best = search(first);
    // The real fit starts from this trial and is calibrated on it. It therefore ignores the real
    // fit's limit, or stopping and resuming would change the result.
    Settings full = brief.copy();
    full.iterations = WINNER_ITERATIONS;
    full.tolerance = Math.max(settings.tolerance, TOLERANCE / 10);
    full.cancelled = settings.cancelled;
    return run(best.choice(), full, best);
  }

  private Trial search(Choice first) {
    if (!open) {
      return trial(first);
    }
    boolean transform =
        settings.transform == Transformation.AUTO && !family.data.transformable().isEmpty();
    Trial best = trial(transform ? first.with(Transformation.SQRT) : first);
    boolean residuals = settings.residuals && settings.residualModel == ResidualModel.AUTO;
    boolean dimension = settings.states && settings.dimension == 0;
    Choice lines = first.withDimension(0).with(ResidualModel.WALK).with(first.cycles().onlyGiven());
    if (best.count() < FEWEST) {
      return residuals && dimension && !best.cycles().contains(TrendLayer.NAME)
          ? trial(lines)
          : best;
    }
    if (settings.localClock == null
        && folds.truth().frames().stream().anyMatch(Frame::clockChanges)) {
      best = better(best, best.choice().withLocalClock(false));
    }
    // The cycles of a sampled panel have seen the hidden readings, and so many that they need no
    // test.
    for (String cycle : folds.sampled() ? List.<String>of() : best.cycles()) {
      Choice without = best.choice().with(best.choice().cycles().without(cycle));
      // An oscillation that drifts also peaks in the periodogram, so a period from there must win.
      best =
          first.cycles().found().stream().map(Cycle::name).anyMatch(cycle::equals)
              ? better(trial(without), best.choice())
              : better(best, without, best.hasHarmonics(cycle) ? Margin.UNLIKELY : Margin.USUAL);
    }
    if (residuals && settings.states) {
      best = joint(best);
    }
    if (transform) {
      best = transform(best);
    }
    if (dimension) {
      best = dimension(best);
      best = residuals ? joint(best) : best;
      best =
          better(
              best,
              best.choice()
                  .withDimension(0)
                  .with(residuals ? ResidualModel.SEPARATE : first.residuals()));
    }
    return residuals && dimension ? better(best, lines) : best;
  }

  /**
   * Skewed series start on square roots. Where cycles explain most of them, the cycles are likely
   * to multiply, and the roots keep a tie. Otherwise they must win.
   */
  private Trial transform(Trial roots) {
    Choice untransformed = roots.choice().with(Transformation.NONE);
    Trial best =
        roots.cyclicShare() > 0.5
            ? better(roots, untransformed)
            : better(trial(untransformed), roots.choice(), Margin.LIKELY);
    return best == roots ? better(roots, roots.choice().with(Transformation.LOG)) : best;
  }

  /** Tries more dimensions while that helps, or else fewer. */
  private Trial dimension(Trial start) {
    int most = Math.min(MOST_DIMENSIONS, 2 * Series.rows(family.data.series()).size());
    for (double factor : new double[] {GROWTH, 1 / GROWTH}) {
      Trial best = start;
      for (Trial last = null; best != last; ) {
        last = best;
        int d = best.choice().dimension();
        int next = (int) Math.min(most, Math.round(d * factor));
        // More cannot help if ARD has already pruned many.
        if (factor > 1 ? next > d && best.usesMostDimensions() : next >= 2 && next < d) {
          best =
              better(
                  best,
                  best.choice().withDimension(next),
                  factor > 1 ? Margin.LIKELY : Margin.USUAL);
        }
      }
      if (best != start) {
        return best;
      }
    }
    return start;
  }

  private Trial joint(Trial best) {
    return better(best, best.choice().with(ResidualModel.JOINT), Margin.LIKELY);
  }

  private Trial better(Trial best, Choice other) {
    return better(best, other, Margin.USUAL);
  }

  private Trial better(Trial best, Choice other, Margin margin) {
    if (other.equals(best.choice())
        || settings.cancelled.getAsBoolean()
        || Thread.currentThread().isInterrupted()) {
      return best;
    }
    Trial trial = trial(other);
    return trial.beats(best, margin) ? trial : best;
  }

  private Trial trial(Choice choice) {
    Trial known = tried.get(choice);
    if (known == null) {
      Trial white =
          choice.residuals() == ResidualModel.JOINT
              ? trial(choice.with(ResidualModel.SEPARATE))
              : null;
      known = run(choice, brief, white);
      tried.put(choice, known);
    }
    return known;
  }

  private Trial run(Choice choice, Settings options, @Nullable Trial start) {
    List<Decomposition> fits = new ArrayList<>();
    for (Sequences training : folds.training()) {
      fits.add(fit(choice, options, training, start == null ? null : start.states(fits.size())));
    }
    return Trial.of(choice, fits, folds.truth(), family.data);
  }

  private Decomposition fit(
      Choice choice, Settings options, Sequences training, @Nullable StateLayer start) {
    List<Series> series = family.series(choice.transform());
    Draft draft = family.draft(options, choice, series, training).from(start, null);
    if (folds.sampled()) {
      Layers.fit(draft, family.fixed(choice).layers(), Layers.RANDOM);
    } else {
      Layers.fit(Layers.fit(draft, List.of(), Layers.FIXED), List.of(), Layers.RANDOM);
    }
    return new Decomposition(
        new Schema(family.data.encoding(), series, choice, null),
        training,
        draft.remainder().components(),
        null);
  }
}
