package fastlssm.internal.fit;

import fastlssm.Timeline;
import fastlssm.Transformation;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.cycles.PeriodSearch;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.outliers.Outliers;
import fastlssm.internal.panel.Sample;
import fastlssm.internal.panel.Scales;
import fastlssm.internal.panel.Screening;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.variables.Declarations;
import fastlssm.internal.variables.Encoding;
import fastlssm.internal.variables.Variable;
import fastlssm.internal.variables.Warnings;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What a fit makes of the user's series before any model is fitted.
 *
 * @param encoding the kind and range of each series
 * @param readings the data less their outliers
 * @param encoded the series that the model sees of those
 * @param series their place in the model, and their scale without a transform
 * @param transformable which of them a transform applies to
 * @param cycles the cycles to look for
 */
record Inspection(
    Encoding encoding,
    Sequences readings,
    Sequences encoded,
    List<Series> series,
    BitSet transformable,
    Candidates cycles) {
  /** Looks at the data. */
  static Inspection of(Settings settings, Sequences raw, Plan plan, Consumer<String> warn) {
    Declarations said = settings.declarations;
    said.check(raw.names());
    Variable[] variables = new Variable[raw.names().size()];
    Arrays.setAll(variables, m -> said.declared(raw.names().get(m), raw.pieces(m)));
    boolean screened = settings.outliers == null ? settings.automatic() : settings.outliers;
    Encoding declared = new Encoding(List.of(variables), screened, new int[0]);
    Candidates cycles = cycles(settings, raw, declared, plan);
    int[] periods = Season.periods(raw.timeline(), raw.steps(), cycles);
    Sequences readings = new Encoding(declared.variables(), screened, periods).screen(raw, plan);
    Warnings.outliers(raw, readings).forEach(warn);
    if (settings.automatic()) {
      plan.forEach(
          variables.length, m -> variables[m] = said.judged(variables[m], readings.pieces(m)));
    }
    for (int m = 0;
        m < variables.length && (settings.automatic() || !said.equals(Declarations.NONE));
        m++) {
      Warnings.doubts(variables[m], raw.pieces(m), readings.pieces(m), warn);
    }
    Encoding encoding = new Encoding(List.of(variables), screened, periods);
    Sequences encoded = encoding.encode(readings);
    Screening screening = Screening.of(encoded, settings.scaling, !screened, plan);
    screening.warnings().forEach(warn);
    List<Series> series =
        settings.automatic()
            ? Scales.ordered(screening.series(), encoded, plan)
            : screening.series();
    return new Inspection(
        encoding,
        readings,
        encoded,
        series,
        transformable(settings, encoding, encoded, series, warn),
        cycles);
  }

  /** Reads the data as an earlier model does, in whose terms its parameters are stated. */
  static Inspection resuming(
      Model earlier, Sequences raw, List<String> given, Plan plan, Consumer<String> warn) {
    Encoding encoding = earlier.schema().encoding();
    Sequences readings = encoding.screen(raw, plan);
    Warnings.outliers(raw, readings).forEach(warn);
    Sequences encoded = encoding.encode(readings);
    Screening.resuming(earlier.series(), encoded, given).warnings().forEach(warn);
    Candidates sought = earlier.schema().sought();
    Candidates cycles = sought != null ? sought : kept(earlier, raw.timeline().spacing());
    return new Inspection(encoding, readings, encoded, earlier.series(), new BitSet(), cycles);
  }

  /** Infers the cycles that were looked for from those that a model has. */
  private static Candidates kept(Model earlier, double spacing) {
    List<Cycle> kept = earlier.layer(CycleLayer.class).cycles();
    List<Double> periods =
        kept.stream().filter(Cycle::given).map(c -> 1 / (c.frequencies()[0] * spacing)).toList();
    return new Candidates(kept.size() > periods.size(), false, periods, List.of(), Set.of());
  }

  private static Candidates cycles(Settings settings, Sequences raw, Encoding declared, Plan plan) {
    List<Double> found = List.of();
    if (settings.automatic()
        && settings.cycles
        && settings.periods.length == 0
        && raw.timeline() instanceof Timeline.Numbers) {
      Sequences rough =
          declared.screened()
              ? declared.without(raw, columns -> Outliers.gross(columns, plan))
              : raw;
      found = PeriodSearch.in(declared.encode(rough));
    }
    List<Double> given = Arrays.stream(settings.periods).boxed().toList();
    return new Candidates(settings.cycles, settings.automatic(), given, found, Set.of());
  }

  /**
   * A transform that was asked for applies to every series that it can; otherwise to skewed ones.
   */
  private static BitSet transformable(
      Settings settings,
      Encoding encoding,
      Sequences encoded,
      List<Series> series,
      Consumer<String> warn) {
    boolean asked = settings.transform != Transformation.AUTO;
    BitSet found = new BitSet();
    if (asked ? settings.transform == Transformation.NONE : !settings.automatic()) {
      return found;
    }
    for (int m = 0; m < encoding.variables().size(); m++) {
      Variable variable = encoding.variables().get(m);
      if (series.get(m).fitted() && variable.kind() != Variable.Kind.ANGLE) {
        Sample sample = Sample.of(encoded.pieces(m));
        boolean bounded = variable.kind() != Variable.Kind.LEVEL || variable.range().low() >= 0;
        found.set(m, asked ? sample.quantile(0) >= 0 : bounded && Scales.skewed(sample));
        if (asked && !found.get(m)) {
          warn.accept(
              "series '" + variable.name() + "' has negative readings, so it is not transformed");
        }
      }
    }
    return found;
  }

  /** Returns the user's series that take part, in the order of their rows of C. */
  int[] order() {
    return IntStream.range(0, encoding.variables().size())
        .filter(m -> series.get(m).fitted())
        .boxed()
        .sorted(Comparator.comparingInt(m -> series.get(m).row()))
        .mapToInt(m -> m)
        .toArray();
  }

  /** Returns the steps in the shortest cycle that is looked for, or 1. */
  int shortestPeriod() {
    int[] periods = Season.periods(readings.timeline(), readings.steps(), cycles);
    return periods.length == 0 ? 1 : periods[0];
  }

  /** Returns the size of a typical deviation of one of the user's series. */
  double unit(int m) {
    Variable variable = encoding.variables().get(m);
    Transform transform = series.get(m).transform();
    double size =
        transform.linear()
            ? Math.abs(transform.scale())
            : Math.abs(transform.inverse(1) - transform.inverse(-1)) / 2;
    return variable.kind() == Variable.Kind.ANGLE ? size / variable.radians() : size;
  }
}
