/** Linear state-space models. Start at {@link fastlssm.StateSpaceModel}. */
@org.jspecify.annotations.NullMarked
module fastlssm {
  requires transitive fastlssm.kernels;
  requires static org.jspecify;
  requires com.fasterxml.jackson.core;
  requires org.apache.commons.numbers.gamma;

  exports fastlssm;
  exports fastlssm.online;
  exports fastlssm.kalman;
  exports fastlssm.hierarchy;
  exports fastlssm.internal.holdout to
      fastlssm.data;
  exports fastlssm.internal.io to
      fastlssm.cli;
  exports fastlssm.internal.json to
      fastlssm.cli;
}
