/** Tables, simulators and scores. Start at {@link fastlssm.data.TableReader}. */
@org.jspecify.annotations.NullMarked
module fastlssm.data {
  requires transitive fastlssm;
  requires static org.jspecify;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.aalto;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel.reader;

  exports fastlssm.data;
  exports fastlssm.data.internal.simulate to
      fastlssm.cli;
  exports fastlssm.data.internal.table to
      fastlssm.cli;
}
