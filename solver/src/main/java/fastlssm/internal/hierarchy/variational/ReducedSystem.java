package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sx = b, the equations for the upper means x once the series are eliminated exactly. */
final class ReducedSystem {
  final List<SeriesShare> series;

  /** The shares of each upper level. */
  final List<List<UpperShare>> upper = new ArrayList<>();

  private final Shape shape;
  private final double[] innovations;
  private List<Link> links = List.of();

  ReducedSystem(Shape shape, Observations data) {
    this.shape = shape;
    innovations = new double[shape.path];
    series = shape.deal(shape.bottom).stream().map(n -> new SeriesShare(shape, data, n)).toList();
    for (int l = 0; l < shape.bottom; l++) {
      int level = l;
      upper.add(shape.deal(l).stream().map(n -> new UpperShare(shape, data, level, n)).toList());
    }
  }

  /** Returns the series' link. */
  Link bottom() {
    return links.get(shape.bottom);
  }

  /** Factorises every chain for new parameters, and sets the residual to b − Sx. */
  void open(List<Link> parameters, double[] x, double[] residual) {
    links = parameters;
    gradient(x, true, residual);
    // From the bottom up, so that an error names the level whose parameters caused it.
    for (int level = shape.bottom - 1; level >= 0; level--) {
      shape.run(upper.get(level), share -> share.factorise(parameters));
    }
  }

  /** Sets {@code change} to −Sp, by which a step along p changes the residual. */
  void respond(double[] p, double[] change) {
    gradient(p, false, change);
  }

  private void gradient(double[] x, boolean affine, double[] out) {
    Arrays.fill(out, 0);
    shape.run(series, share -> share.sweep(bottom(), x, affine));
    for (SeriesShare share : series) {
      share.addPull(out);
    }
    for (int level = 0; level < shape.bottom; level++) {
      Link link = links.get(level);
      for (int node = 0; node < shape.tree.size(level); node++) {
        int at = shape.at(level, node);
        link.innovations(x, at, innovations);
        if (level > 0) {
          int parent = shape.at(level - 1, shape.parent(level, node));
          link.subtractParent(1, x, parent, innovations);
          link.pullParent(innovations, out, parent);
        }
        link.pullNode(innovations, out, at);
        link.pullStart(x, out, at);
        if (affine) {
          link.shiftStart(out, at);
        }
      }
    }
  }

  /** Sets {@code move} to an estimate of S⁻¹r: the sum of every subtree's best pooled move. */
  void precondition(double[] r, double[] move) {
    Arrays.fill(move, 0);
    for (List<UpperShare> shares : upper) {
      shape.run(shares, share -> share.precondition(r, move));
    }
  }
}
