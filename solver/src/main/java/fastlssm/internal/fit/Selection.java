package fastlssm.internal.fit;

import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.holdout.Folds;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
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

  private static final double TOLERANCE = 1e-4;
  private static final int MOST_DIMENSIONS = 40;
  private static final double GROWTH = 1.6;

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
    folds = Folds.of(family.data.readings(), family.data.order());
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
    Trial best = trial(first);
    if (!open) {
      return best;
    }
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
    if (settings.transform == Transformation.AUTO && !family.data.transformable().isEmpty()) {
      best = better(best, best.choice().with(Transformation.SQRT));
      best = better(best, best.choice().with(Transformation.LOG));
    }
    // The cycles of a sampled panel have seen the hidden readings, and so many that they need no
    // test.
    for (String cycle : folds.sampled() ? List.<String>of() : best.cycles()) {
      best = better(best, best.choice().with(best.choice().cycles().without(cycle)));
    }
    if (residuals && settings.states) {
      best = better(best, best.choice().with(ResidualModel.JOINT));
    }
    if (dimension) {
      best = dimension(best);
      best =
          better(
              best,
              best.choice()
                  .withDimension(0)
                  .with(residuals ? ResidualModel.SEPARATE : first.residuals()));
    }
    return residuals && dimension ? better(best, lines) : best;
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
        // More cannot help if ARD has already pruned some.
        if (factor > 1 ? next > d && best.usesEveryDimension() : next >= 2 && next < d) {
          best = better(best, best.choice().withDimension(next));
        }
      }
      if (best != start) {
        return best;
      }
    }
    return start;
  }

  private Trial better(Trial best, Choice other) {
    if (settings.cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
      return best;
    }
    Trial trial = trial(other);
    return trial.beats(best) ? trial : best;
  }

  private Trial trial(Choice choice) {
    Trial known = tried.get(choice);
    if (known == null) {
      Trial white =
          choice.residuals() == ResidualModel.JOINT
              ? trial(choice.with(ResidualModel.SEPARATE))
              : null;
      List<Decomposition> fits = new ArrayList<>();
      for (int fold = 0; fold < folds.training().size(); fold++) {
        fits.add(
            fit(choice, folds.training().get(fold), white == null ? null : white.states(fold)));
      }
      known = Trial.of(choice, fits, folds.truth(), family.data);
      tried.put(choice, known);
    }
    return known;
  }

  private Decomposition fit(Choice choice, Sequences training, @Nullable StateLayer start) {
    List<Series> series = family.series(choice.transform());
    Draft draft = family.draft(brief, choice, series, training).from(start, null);
    if (folds.sampled()) {
      Layers.fit(draft, family.fixed(choice).layers(), Layers.RANDOM);
    } else {
      Layers.fit(Layers.fit(draft, List.of(), Layers.FIXED), List.of(), Layers.RANDOM);
    }
    return new Decomposition(
        new Schema(family.data.encoding(), series, choice),
        training,
        draft.remainder().components(),
        null);
  }
}
