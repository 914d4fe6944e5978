package fastlssm.cli.output;

import java.util.List;

/** Words the library's warnings for the command line, where a remedy is a flag. */
public final class Hints {
  private Hints() {}

  /** Returns the warnings with their flags. */
  public static List<String> withFlags(List<String> warnings) {
    return warnings.stream()
        .map(warning -> warning.replaceFirst("list it among the angles$", "name it with --angles"))
        .toList();
  }
}
