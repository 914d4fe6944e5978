package fastlssm.internal.fit;

import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.holdout.Folds;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Journal;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.variables.Variable;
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

  /** The tolerance on the largest panels, whose fills have stopped changing at this gain. */
  private static final double LOOSEST = 1e-3;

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

    /** For a saving too large to need a test. */
    static final Margin LARGE = new Margin(0.02, 0);

    /** For more dimensions in a panel so large that they would double a long wait. */
    static final Margin COSTLY = new Margin(0.03, 0);

    /** For a lead that joint residuals do not make up. */
    static final Margin HOPELESS = new Margin(0.05, 0);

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
    brief.stages = stage -> {};
    brief.cancelled = () -> false;
    brief.checkpoints = Journal.Request.NONE;
  }

  /** Returns the trial of the best structure. */
  Trial best(Choice first) {
    Trial best = search(first);
    // The real fit starts from this trial, and is calibrated on it unless the panel is sampled. It
    // therefore ignores the real fit's limit, or stopping and resuming would change the result.
    Settings full = (folds.sampled() ? briefFor(best.choice()) : brief).copy();
    full.iterations = WINNER_ITERATIONS;
    full.tolerance = Math.max(settings.tolerance, relaxed(TOLERANCE));
    full.cancelled = settings.cancelled;
    return run(best.choice(), full, best, "measuring the held-out errors");
  }

  /**
   * Returns the tolerance of a fit that starts from the best trial. That has done the slow part of
   * the climb on the sample, where it is cheap. The fills settle within a few passes over all the
   * readings, although so many of them would go on raising the bound.
   */
  double tolerance() {
    boolean warm =
        settings.automatic() && settings.restarts == 1 && settings.initialLoadings == null;
    return warm && !settings.toleranceGiven ? relaxed(LOOSEST) : settings.tolerance;
  }

  /**
   * Returns the real fit's components, with the error bars corrected by its own errors on the
   * hidden readings of a sample. Its parameters differ from the trial's, and the few readings that
   * are hidden have hardly moved them. A panel that was not sampled keeps the trial's correction.
   */
  List<Component> recalibrated(Schema schema, Choice choice, List<Component> components) {
    if (!folds.sampled() || !settings.calibration) {
      return components;
    }
    return Calibrator.onSample(
        family.data,
        folds,
        schema,
        components,
        sample -> family.draft(brief, choice, schema.series(), sample));
  }

  /** Returns the default tolerance, raised up to a limit as the panel outgrows its sample. */
  private double relaxed(double limit) {
    return Math.min(limit, Settings.TOLERANCE / (folds.share() * folds.share()));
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
              ? found(best, trial(without))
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

  /**
   * A period from the periodogram stays if it wins by either margin. Its saving may lie in a few
   * stretches of time, which gives even a large one a wide standard error.
   */
  private Trial found(Trial with, Trial without) {
    return with.beats(without, Margin.LARGE) ? with : better(without, with.choice());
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
          best = resized(best, next);
        }
      }
      if (best != start) {
        return best;
      }
    }
    return start;
  }

  /**
   * Returns the better of a trial and the same with another dimension. A joint model starts from
   * the one with separate residuals, and gets no trial if that start shows that it would lose.
   */
  private Trial resized(Trial best, int dimension) {
    Choice other = best.choice().withDimension(dimension);
    boolean more = dimension > best.choice().dimension();
    Margin margin = !more ? Margin.USUAL : folds.sampled() ? Margin.COSTLY : Margin.LIKELY;
    if (other.residuals() == ResidualModel.JOINT && !stopping()) {
      Trial ours = trial(best.choice().with(ResidualModel.SEPARATE));
      Trial theirs = trial(other.with(ResidualModel.SEPARATE));
      // Without joint residuals, further states also serve as those, and so gain all the more.
      if (margin.equals(Margin.COSTLY)
          ? !theirs.beats(ours, margin)
          : ours.beats(theirs, Margin.HOPELESS)) {
        return best;
      }
    }
    return better(best, other, margin);
  }

  private boolean stopping() {
    return settings.cancelled.getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  private Trial joint(Trial best) {
    return better(best, best.choice().with(ResidualModel.JOINT), Margin.LIKELY);
  }

  private Trial better(Trial best, Choice other) {
    return better(best, other, Margin.USUAL);
  }

  private Trial better(Trial best, Choice other, Margin margin) {
    if (other.equals(best.choice()) || stopping()) {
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
      known = run(choice, briefFor(choice), white, "choosing a model: trial " + (tried.size() + 1));
      tried.put(choice, known);
    }
    return known;
  }

  /** Only a transform makes a fill depend on its error bar, so other trials need no calibration. */
  private Settings briefFor(Choice choice) {
    Settings bare = brief.copy();
    bare.calibration = false;
    boolean linear =
        family.series(choice.transform()).stream().allMatch(s -> s.transform().linear())
            && family.data.encoding().variables().stream()
                .allMatch(v -> v.kind() == Variable.Kind.LEVEL);
    return linear && bare.automatic() == brief.automatic() ? bare : brief;
  }

  private Trial run(Choice choice, Settings options, @Nullable Trial start, String stage) {
    // The layers of a sampled panel are fitted first, as a stage of their own.
    List<Layer> fixed = folds.sampled() ? family.fixed(choice).layers() : null;
    settings.stages.accept(stage);
    List<Decomposition> fits = new ArrayList<>();
    for (Sequences training : folds.training()) {
      StateLayer states = start == null ? null : start.states(fits.size());
      fits.add(fit(choice, options, training, fixed, states));
    }
    return Trial.of(choice, fits, folds.truth(), family.data);
  }

  private Decomposition fit(
      Choice choice,
      Settings options,
      Sequences training,
      @Nullable List<Layer> fixed,
      @Nullable StateLayer start) {
    List<Series> series = family.series(choice.transform());
    Draft draft = family.draft(options, choice, series, training).from(start, null);
    if (fixed != null) {
      Layers.fit(draft, fixed, Layers.RANDOM);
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
