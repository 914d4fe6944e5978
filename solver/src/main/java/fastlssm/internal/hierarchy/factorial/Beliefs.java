package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.memory.Sizes;

/** The precisions of one upper level, packed, at (node·T + t)·d(d + 1)/2. */
final class Beliefs {
  /** Minus each node's marginal precision, for every step but the first. */
  final double[] minusPrecisions;

  /** Minus the sum of its children's messages. */
  final double[] minusEvidence;

  Beliefs(LaneLayout layout, int nodes) {
    minusPrecisions = new double[Sizes.length(nodes, layout.steps, Packed.size(layout.d))];
    minusEvidence = new double[minusPrecisions.length];
  }
}
