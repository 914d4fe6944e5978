package fastlssm.internal.variables;

import fastlssm.internal.outliers.Outliers;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a model reads the user's series: which readings it leaves out, and what it sees of the rest.
 *
 * @param variables the user's series. The model's series are these, then each angle's sine.
 * @param screened whether outliers are left out
 * @param periods the lengths of the cycles in steps, by which a recurring peak is told from a spike
 */
public record Encoding(List<Variable> variables, boolean screened, int[] periods) {
  /** Returns the encoding that changes nothing. */
  public static Encoding plain(List<String> names) {
    return new Encoding(names.stream().map(Variable::plain).toList(), false, new int[0]);
  }

  /** Returns whether it changes nothing. */
  public boolean isPlain() {
    return !screened && variables.stream().allMatch(v -> v.equals(Variable.plain(v.name())));
  }

  /** Returns the names of the user's series. */
  public List<String> names() {
    return variables.stream().map(Variable::name).toList();
  }

  /** Returns the data with a gap in place of each outlier. */
  public Sequences screen(Sequences raw, Plan plan) {
    return screened ? without(raw, columns -> Outliers.find(columns, periods, plan)) : raw;
  }

  /**
   * Returns the data without what a screen flags. An angle's wraps look like spikes, so angles are
   * not screened, and a series that looks like one loses only what cannot be a direction.
   */
  public Sequences without(Sequences raw, Function<double[][], BitSet[]> screen) {
    int[] judged =
        IntStream.range(0, variables.size())
            .filter(m -> variables.get(m).kind() != Variable.Kind.ANGLE)
            .toArray();
    return judged.length == 0
        ? raw
        : raw.map(
            frame -> {
              double[][] columns = frame.columns().clone();
              double[][] seen =
                  Arrays.stream(judged).mapToObj(m -> columns[m]).toArray(double[][]::new);
              BitSet[] flagged = screen.apply(seen);
              excuse(flagged, seen, frame.inputs().unusual().stream().toArray(), screen);
              for (int i = 0; i < judged.length; i++) {
                if (!flagged[i].isEmpty()) {
                  double[] kept = columns[judged[i]].clone();
                  boolean wraps = Angle.wraps(List.of(kept));
                  flagged[i].stream()
                      .filter(n -> !(wraps && Angle.isDirection(kept[n])))
                      .forEach(n -> kept[n] = Double.NaN);
                  columns[judged[i]] = kept;
                }
              }
              return frame.with(columns, frame.names());
            });
  }

  /**
   * An unusual input, such as a holiday, may explain an unusual reading. So a reading at such a
   * step stays flagged only if it also stands out among those steps.
   */
  private static void excuse(
      BitSet[] flagged, double[][] columns, int[] steps, Function<double[][], BitSet[]> screen) {
    if (steps.length == 0) {
      return;
    }
    BitSet[] among =
        screen.apply(
            Arrays.stream(columns)
                .map(column -> Arrays.stream(steps).mapToDouble(n -> column[n]).toArray())
                .toArray(double[][]::new));
    for (int m = 0; m < flagged.length; m++) {
      for (int i = 0; i < steps.length; i++) {
        if (!among[m].get(i)) {
          flagged[m].clear(steps[i]);
        }
      }
    }
  }

  /** Returns the series that the model sees. */
  public Sequences encode(Sequences readings) {
    return readings.map(
        frame -> {
          List<double[]> columns = new ArrayList<>();
          List<String> names = new ArrayList<>(frame.names());
          for (int m = 0; m < variables.size(); m++) {
            columns.add(variables.get(m).encode(frame.columns()[m]));
          }
          for (int m = 0; m < variables.size(); m++) {
            Variable v = variables.get(m);
            if (v.kind() == Variable.Kind.ANGLE) {
              columns.add(
                  Arrays.stream(frame.columns()[m]).map(y -> Math.sin(y * v.radians())).toArray());
              names.add(v.sineName());
            }
          }
          return frame.with(columns.toArray(double[][]::new), names);
        });
  }

  /**
   * Returns the estimates of each of the user's series.
   *
   * @param cells the estimates of each of the model's series
   * @param readings the user's series, less outliers
   * @param before for each running total, where it stood before the first step; null if unknown
   */
  public List<Predictive> decode(
      IntFunction<Gaussians> cells, double[][] readings, @Nullable List<Total.Anchor> before) {
    List<Predictive> decoded = new ArrayList<>();
    int sine = variables.size();
    for (int m = 0; m < variables.size(); m++) {
      Variable v = variables.get(m);
      decoded.add(
          switch (v.kind()) {
            case LEVEL -> new Level(cells.apply(m), v.range());
            case ANGLE -> new Angle(v, cells.apply(m), cells.apply(sine++));
            case RISING, FALLING ->
                new Total(
                    v,
                    cells.apply(m),
                    readings[m],
                    before == null ? Total.Anchor.NONE : before.get(m));
          });
    }
    return decoded;
  }
}
