package fastlssm.internal.hierarchy.variational;

import static fastlssm.internal.Matrices.addBlock;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.chain.ChainBlocks;
import java.util.List;

/** The prior's part of the precision of a node's chain. */
final class PriorBlocks {
  private PriorBlocks() {}

  /**
   * Returns the blocks of a chain whose state stacks {@code depth} vectors: a node's, one that all
   * its children share, one that all its grandchildren share, and so on. The rest of the tree is
   * held fixed, so a depth of 1 gives the node's own factor of the posterior.
   *
   * @param levels those of the node's level and all below it
   * @param counts the subtree's number of nodes in each of these levels
   */
  static ChainBlocks of(List<InformationDynamics> levels, int[] counts, int depth, int steps) {
    int d = levels.get(0).d;
    int m = depth * d;
    double[] start = new double[m * m];
    double[] arriving = new double[m * m];
    double[] leaving = new double[m * m];
    double[] coupling = new double[m * m];
    for (int j = 0; j < depth; j++) {
      InformationDynamics dynamics = levels.get(j);
      int count = counts[j];
      int corner = j * d * (m + 1);
      addBlock(d, count, dynamics.initial, start, corner, m);
      addBlock(d, count, dynamics.q, arriving, corner, m);
      addBlock(d, count, dynamics.aqa, leaving, corner, m);
      addBlock(d, count, Matrices.transpose(d, dynamics.qa), coupling, corner, m);
      if (j > 0) {
        addBlock(d, -count, dynamics.qb, arriving, corner - d, m);
        addBlock(d, -count, Matrices.transpose(d, dynamics.qb), arriving, corner - d * m, m);
        addBlock(d, -count, dynamics.aqb, coupling, corner - d, m);
      }
      if (j + 1 < counts.length) {
        addBlock(d, counts[j + 1], levels.get(j + 1).bqb, arriving, corner, m);
      }
      if (count == 0) {
        // This vector stands for no node: it is coupled to nothing, and nothing reads it.
        addBlock(d, 1, Matrices.identity(d, 1), start, corner, m);
        addBlock(d, 1, Matrices.identity(d, 1), arriving, corner, m);
      }
    }
    return new ChainBlocks(
        steps == 1 ? start : Matrices.plus(start, 1, leaving),
        Matrices.plus(arriving, 1, leaving),
        arriving,
        coupling);
  }
}
