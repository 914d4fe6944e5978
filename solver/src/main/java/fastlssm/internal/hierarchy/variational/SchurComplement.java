package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sx = b, the equations for the upper means x once the series are eliminated exactly. */
final class SchurComplement {
  final List<SeriesPartition> series;

  /** The partitions of each upper level. */
  final List<List<UpperPartition>> upper = new ArrayList<>();

  private final LaneLayout layout;
  private final double[] innovations;
  private List<InformationDynamics> levels = List.of();

  SchurComplement(LaneLayout layout, Observations data) {
    this.layout = layout;
    innovations = new double[layout.path];
    series =
        layout.deal(layout.bottom).stream().map(n -> new SeriesPartition(layout, data, n)).toList();
    for (int l = 0; l < layout.bottom; l++) {
      int level = l;
      upper.add(
          layout.deal(l).stream().map(n -> new UpperPartition(layout, data, level, n)).toList());
    }
  }

  /** Returns the series' dynamics. */
  InformationDynamics bottom() {
    return levels.get(layout.bottom);
  }

  /** Factorises every chain for new parameters, and sets the residual to b − Sx. */
  void open(List<InformationDynamics> parameters, double[] x, double[] residual) {
    levels = parameters;
    gradient(x, true, residual);
    // From the bottom up, so that an error names the level whose parameters caused it.
    for (int level = layout.bottom - 1; level >= 0; level--) {
      layout.run(upper.get(level), partition -> partition.factorise(parameters));
    }
  }

  /** Sets {@code change} to −Sp, by which a step along p changes the residual. */
  void respond(double[] p, double[] change) {
    gradient(p, false, change);
  }

  private void gradient(double[] x, boolean affine, double[] out) {
    Arrays.fill(out, 0);
    layout.run(series, partition -> partition.sweep(bottom(), x, affine));
    for (SeriesPartition partition : series) {
      partition.addPull(out);
    }
    for (int level = 0; level < layout.bottom; level++) {
      InformationDynamics dynamics = levels.get(level);
      for (int node = 0; node < layout.tree.size(level); node++) {
        int at = layout.at(level, node);
        dynamics.innovations(x, at, innovations);
        if (level > 0) {
          int parent = layout.at(level - 1, layout.parent(level, node));
          dynamics.subtractParent(1, x, parent, innovations);
          dynamics.pullParent(innovations, out, parent);
        }
        dynamics.pullNode(innovations, out, at);
        dynamics.pullStart(x, out, at);
        if (affine) {
          dynamics.shiftStart(out, at);
        }
      }
    }
  }

  /** Sets {@code move} to an estimate of S⁻¹r: the sum of every subtree's best pooled move. */
  void precondition(double[] r, double[] move) {
    Arrays.fill(move, 0);
    for (List<UpperPartition> partitions : upper) {
      layout.run(partitions, partition -> partition.precondition(r, move));
    }
  }
}
