package fastlssm.internal.hierarchy;

/**
 * The hierarchy. Level 0 is the single top node, and the last level is the series.
 *
 * @param parents for each level and node, its parent's index in the level above; −1 for the top.
 *     Siblings need not be adjacent.
 */
public record Tree(int[][] parents) {
  /** Returns the number of levels, at least 2. */
  public int levels() {
    return parents.length;
  }

  /** Returns the number of nodes in a level. */
  public int size(int level) {
    return parents[level].length;
  }

  /** Returns the number of series. */
  public int series() {
    return size(levels() - 1);
  }

  /**
   * Returns a node's number when all are counted level by level; for {@link #levels}, their count.
   */
  public int index(int level, int node) {
    int index = node;
    for (int above = 0; above < level; above++) {
      index += size(above);
    }
    return index;
  }
}
