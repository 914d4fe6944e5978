package fastlssm.online;

import fastlssm.internal.Matrices;
import java.util.List;

/** All that the parameters and the bound need from a run of states. Only its maker writes to it. */
final class Sums {
  final List<SeriesSums> series;
  long states;

  /** Σ log det of the links' covariances. */
  double logDeterminant;

  /** Σ ⟨zₙ₋₁ zₙ₋₁ᵀ⟩. */
  double[] before;

  /** Σ ⟨zₙ zₙ₋₁ᵀ⟩. */
  double[] cross;

  /** Σ ⟨zₙ zₙᵀ⟩, from the second state on. */
  double[] after;

  Normal first;
  Normal last;

  Sums(int d, List<SeriesSums> series) {
    this.series = series;
    before = new double[d * d];
    cross = before;
    after = before;
    first = Normal.isotropic(new double[d], 0);
    last = first;
  }

  /** Returns the sums with further states. */
  Sums plus(List<Link> links) {
    Sums out = new Sums(last.mean().length, series.stream().map(SeriesSums::copy).toList());
    out.states = states;
    out.logDeterminant = logDeterminant;
    out.before = before;
    out.cross = cross;
    out.after = after;
    out.first = first;
    out.last = last;
    links.forEach(out::add);
    return out;
  }

  private void add(Link link) {
    int d = last.mean().length;
    Normal state = link.after(last);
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
                  Matrices.multiply(d, link.gain(), previous),
                  1,
                  Matrices.outer(link.shift(), last.mean())));
    }
    Normal regressors = state.extended(series.get(0).cross.length);
    double[] second = regressors.second();
    for (int m = 0; m < series.size(); m++) {
      if (!Double.isNaN(link.row()[m])) {
        series.get(m).add(link.row()[m], regressors.mean(), second);
      }
    }
    logDeterminant += Normal.factor(d, link.covariance()).logDeterminant();
    last = state;
    states++;
  }
}
