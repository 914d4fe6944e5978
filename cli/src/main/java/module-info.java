/** The command line. Its commands and files are a promise; its classes are not. */
@org.jspecify.annotations.NullMarked
module fastlssm.cli {
  requires fastlssm.data;
  requires static org.jspecify;
  requires info.picocli;
  requires java.logging;

  opens fastlssm.cli to
      info.picocli;
}
