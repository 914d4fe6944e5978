package fastlssm.internal.hierarchy;

/** The Kalman filter of all nodes' states together. A step is cubic in the number of nodes. */
public final class ExactFilter implements TreeFilter {
  private final Tree tree;
  private final int d;
  private final TreeParameters parameters;
  private final JointState state;
  private boolean started;

  /** Starts before the first step. */
  public ExactFilter(Tree tree, int d, TreeParameters parameters) {
    this.tree = tree;
    this.d = d;
    this.parameters = parameters;
    state = new JointState(tree, d, parameters);
  }

  @Override
  public void observe(double[] responses, double[] covariates) {
    if (started) {
      state.advance();
    }
    started = true;
    for (int i = 0; i < responses.length; i++) {
      if (!Double.isNaN(responses[i])) {
        state.condition(
            tree.index(tree.levels() - 1, i), covariates, i * d, responses[i], parameters.noise());
      }
    }
  }

  @Override
  public void path(int series, double[] mean, double[] covariance) {
    int[] places = new int[mean.length];
    for (int l = tree.levels() - 1, node = series; l >= 0; node = tree.parents()[l--][node]) {
      for (int j = 0; j < d; j++) {
        places[l * d + j] = tree.index(l, node) * d + j;
      }
    }
    for (int p = 0; p < places.length; p++) {
      mean[p] = state.mean[places[p]];
      for (int q = 0; q < places.length; q++) {
        covariance[p * places.length + q] =
            state.covariance[places[p] * state.mean.length + places[q]];
      }
    }
  }
}
