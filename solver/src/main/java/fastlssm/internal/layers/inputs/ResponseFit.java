package fastlssm.internal.layers.inputs;

import fastlssm.internal.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits one series' responses by generalised least squares, together with its trend and cycles. It
 * takes turns between the coefficients and the errors' memory. A response is straight unless the
 * evidence for bends is clear, and the evidence also sets how far those are shrunk.
 */
public final class ResponseFit {
  private static final int ROUNDS = 3;

  /** Bends must lower −2 log evidence by this much. */
  private static final double CLEAR = 8;

  /** The ridges on the bends that are tried, as shares of the input's sum of squares. */
  private static final double[] RIDGES = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-7};

  /**
   * The prior variance of the effect of one standard deviation of an input, over the series' own.
   * It matters only where inputs are nearly collinear.
   */
  private static final double PRIOR = 10;

  /** The fewest degrees of freedom from which anything is estimated. */
  private static final int FEWEST = 2;

  private final Design design;
  private final int[] steps;

  /** The calendar, each input's line, each input's bends, and last the series. */
  private final List<double[]> columns = new ArrayList<>();

  /** The place among the columns, by input and term. */
  private final int[][] places;

  private ResponseFit(Design design, double[] series) {
    this.design = design;
    steps = design.usable(series);
    design.calendar.forEach(column -> add(at(column)));
    places = design.inputs.stream().map(x -> new int[x.terms()]).toArray(int[][]::new);
    for (int k = 0, most = Arrays.stream(places).mapToInt(p -> p.length).max().orElse(0);
        k < most;
        k++) {
      for (int j = 0; j < places.length; j++) {
        if (k < places[j].length) {
          places[j][k] = columns.size();
          add(term(j, k, at(design.values.get(j))));
        }
      }
    }
    add(at(series));
  }

  /**
   * Returns a series' response to each input.
   *
   * @param series its values over the sequences laid end to end, with NaN for a gap
   */
  public static List<Response> of(Design design, double[] series) {
    ResponseFit fit = new ResponseFit(design, series);
    return fit.responses(variance(fit.at(series)));
  }

  private double[] at(double[] column) {
    return Arrays.stream(steps).mapToDouble(n -> column[n]).toArray();
  }

  private double[] term(int input, int k, double[] values) {
    return Arrays.stream(values).map(x -> design.inputs.get(input).term(k, x)).toArray();
  }

  private void add(double[] column) {
    columns.add(design.deseasoned(column, steps));
  }

  private List<Response> responses(double spread) {
    int[] lags = design.lags(steps);
    Whitener whitener = new Whitener(lags, 0.7, 0);
    for (int round = 1; ; round++) {
      double[][] products =
          Regression.products(columns.stream().map(whitener::apply).toArray(double[][]::new));
      double[] ridges = new double[columns.size() - 1];
      Arrays.fill(
          ridges, design.calendar.size() + lines(), ridges.length, Double.POSITIVE_INFINITY);
      Regression straight = new Regression(products, ridges);
      int freedom =
          steps.length
              - design.phases(steps)
              - (int) IntStream.range(0, ridges.length).filter(straight::has).count();
      if (freedom < FEWEST || !(spread > 0)) {
        return design.inputs.stream().map(Response::none).toList();
      }
      for (int c = design.calendar.size(); c < ridges.length; c++) {
        ridges[c] =
            straight.has(c)
                ? straight.squares() / freedom / (PRIOR * spread)
                : Double.POSITIVE_INFINITY;
      }
      for (int[] terms : places) {
        if (terms.length > 0 && straight.has(terms[0])) {
          bend(products, ridges, terms, freedom);
        }
      }
      Regression fit = new Regression(products, ridges);
      if (round == ROUNDS) {
        return IntStream.range(0, places.length).mapToObj(j -> response(j, fit, freedom)).toList();
      }
      whitener = Whitener.likeliest(lags, errors(fit.coefficients()));
    }
  }

  private int lines() {
    return (int) Arrays.stream(places).filter(terms -> terms.length > 0).count();
  }

  /** Sets the ridge of one input's bends to that with the most evidence. */
  private static void bend(double[][] products, double[] ridges, int[] terms, int freedom) {
    double least = new Regression(products, ridges).deviance(freedom) - CLEAR;
    double[] other = ridges.clone();
    for (int r = 0; r < RIDGES.length && terms.length > 1; r++) {
      for (int k = 1; k < terms.length; k++) {
        other[terms[k]] = RIDGES[r] * products[terms[0]][terms[0]];
      }
      double deviance = new Regression(products, other).deviance(freedom);
      if (deviance < least) {
        least = deviance;
        System.arraycopy(other, 0, ridges, 0, other.length);
      }
    }
  }

  private double[] errors(double[] coefficients) {
    double[] errors = columns.get(coefficients.length).clone();
    for (int c = 0; c < coefficients.length; c++) {
      double[] column = columns.get(c);
      for (int i = 0; i < errors.length; i++) {
        errors[i] -= coefficients[c] * column[i];
      }
    }
    return errors;
  }

  private Response response(int j, Regression fit, int freedom) {
    Input input = design.inputs.get(j);
    if (input.terms() == 0 || !fit.has(places[j][0])) {
      return Response.none(input);
    }
    double[] coefficients = fit.coefficients();
    double[] curve = new double[input.knots().length];
    double[] rise = new double[coefficients.length];
    for (int k = 0; k < input.terms(); k++) {
      double[] term = term(j, k, input.knots());
      rise[places[j][k]] = term[term.length - 1] - term[0];
      for (int i = 0; i < curve.length; i++) {
        curve[i] += coefficients[places[j][k]] * term[i];
      }
    }
    double[] effects =
        Arrays.stream(at(design.values.get(j))).map(x -> input.response(curve, x)).toArray();
    double mean = Arrays.stream(effects).average().orElseThrow();
    return new Response(
        Arrays.stream(curve).map(effect -> effect - mean).toArray(),
        Math.sqrt(fit.variance(rise) * fit.squares() / freedom),
        variance(effects));
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElse(0);
    double[] centred = Arrays.stream(values).map(v -> v - mean).toArray();
    return Matrices.dot(centred, centred) / values.length;
  }
}
