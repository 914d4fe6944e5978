package fastlssm.kernels.internal.chain;

/** Takes one group's results, last step first. */
public interface BlockSink {
  /**
   * Takes one step.
   *
   * @param step the step within the segment
   * @param result holds Σ[n,n] and Σ[n+1,n]
   * @param mean where the arena holds μ[n]; later steps stay in place, {@code stride} apart
   */
  void accept(int step, BackwardStep result, int mean, int stride);
}
