package fastlssm.internal.online;

import fastlssm.internal.Matrices;
import java.util.List;

/** The sufficient statistics of a run of states. They do not change once they are handed on. */
public final class OnlineStatistics {
  final List<SeriesStatistics> series;
  long states;

  /** Σ log det of the conditionals' covariances. */
  double logDeterminant;

  /** Σ ⟨zₙ₋₁ zₙ₋₁ᵀ⟩. */
  double[] before;

  /** Σ ⟨zₙ zₙ₋₁ᵀ⟩. */
  double[] cross;

  /** Σ ⟨zₙ zₙᵀ⟩, from the second state on. */
  double[] after;

  Normal first;
  Normal last;

  OnlineStatistics(int d, List<SeriesStatistics> series) {
    this.series = series;
    before = new double[d * d];
    cross = before;
    after = before;
    first = Normal.isotropic(new double[d], 0);
    last = first;
  }

  /** Returns the sums with further states. */
  OnlineStatistics plus(List<StateConditional> conditionals) {
    OnlineStatistics out =
        new OnlineStatistics(
            last.mean().length, series.stream().map(SeriesStatistics::copy).toList());
    out.states = states;
    out.logDeterminant = logDeterminant;
    out.before = before;
    out.cross = cross;
    out.after = after;
    out.first = first;
    out.last = last;
    conditionals.forEach(out::add);
    return out;
  }

  private void add(StateConditional conditional) {
    int d = last.mean().length;
    Normal state = conditional.after(last);
    if (states == 0) {
      first = state;
    } else {
      double[] previous = last.second();
      before = Matrices.plus(before, 1, previous);
      after = Matrices.plus(after, 1, state.second());
      cross =
          Matrices.plus(
              cross,
              1,
              Matrices.plus(
                  Matrices.multiply(d, conditional.gain(), previous),
                  1,
                  Matrices.outer(conditional.shift(), last.mean())));
    }
    Normal regressors = state.extended(series.get(0).cross.length);
    double[] second = regressors.second();
    for (int m = 0; m < series.size(); m++) {
      if (!Double.isNaN(conditional.row()[m])) {
        series.get(m).add(conditional.row()[m], regressors.mean(), second);
      }
    }
    logDeterminant += Normal.factor(d, conditional.covariance()).logDeterminant();
    last = state;
    states++;
  }
}
