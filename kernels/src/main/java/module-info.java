/** Arithmetic on flat arrays for linear state-space models. */
@org.jspecify.annotations.NullMarked
module fastlssm.kernels {
  requires static jdk.incubator.vector;
  requires static org.jspecify;
  requires jdk.management;

  exports fastlssm.kernels;
  exports fastlssm.kernels.internal.backend to
      fastlssm,
      fastlssm.lapack;
  exports fastlssm.kernels.internal.chain to
      fastlssm;
  exports fastlssm.kernels.internal.masked to
      fastlssm;
  exports fastlssm.kernels.internal.memory to
      fastlssm,
      fastlssm.lapack;
  exports fastlssm.kernels.internal.plan to
      fastlssm;
  exports fastlssm.kernels.internal.rotation to
      fastlssm;
  exports fastlssm.kernels.internal.series to
      fastlssm;

  uses fastlssm.kernels.internal.backend.NativeProvider;
}
