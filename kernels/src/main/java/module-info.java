/** Arithmetic on flat arrays for linear state-space models. */
@org.jspecify.annotations.NullMarked
module fastlssm.kernels {
  requires static jdk.incubator.vector;
  requires static org.jspecify;
  requires jdk.management;

  exports fastlssm.kernels;
  exports fastlssm.kernels.internal to
      fastlssm,
      fastlssm.lapack;

  uses fastlssm.kernels.internal.NativeProvider;
}
