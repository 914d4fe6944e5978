package fastlssm.cli;

import fastlssm.kernels.Backend;
import fastlssm.kernels.BackendUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The version, and what each back end runs on. */
final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() {
    List<String> lines = new ArrayList<>();
    String version = Version.class.getPackage().getImplementationVersion();
    lines.add(
        "fastlssm "
            + Objects.requireNonNullElse(version, "(not packaged)")
            + " on Java "
            + Runtime.version().feature());
    for (Backend backend : List.of(Backend.VECTOR, Backend.NATIVE, Backend.SCALAR)) {
      try {
        lines.add("  " + backend.describe());
      } catch (BackendUnavailableException e) {
        lines.add("  " + e.getMessage());
      }
    }
    return lines.toArray(new String[0]);
  }
}
