package fastlssm.internal.hierarchy.factorial;

/**
 * The nodes that fill the lanes once. Each has a packed matrix for each step at both offsets.
 *
 * @param nodes the node in each lane in use
 * @param parents their parents
 * @param minusEvidence minus the precision from below: xxᵀ, or the sum of the children's messages
 * @param messages the precision that the node gives its parent, which is zero at the first step
 */
record LaneGroup(int[] nodes, int[] parents, int minusEvidence, int messages) {}
