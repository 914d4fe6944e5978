package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.List;

/** The values of the options "missing" and "keep", whose commas may part a list or be decimal. */
final class Markers {
  private Markers() {}

  /**
   * Returns the single markers. On the command line a comma parts them, unless it follows a
   * backslash, or is the decimal mark: between two digits, in a marker that has no mark yet.
   */
  static List<String> split(List<String> values, boolean commandLine, boolean decimalComma) {
    List<String> markers = new ArrayList<>();
    for (String value : values) {
      String[] parts = commandLine ? value.split("(?<!\\\\),", -1) : new String[] {value};
      for (int i = 0; i < parts.length; i++) {
        String marker = commandLine ? parts[i].replace("\\,", ",") : parts[i];
        if (decimalComma
            && i + 1 < parts.length
            && marker.matches("([^.,]|\\.(?=\\d{3}))*\\d")
            && parts[i + 1].matches("\\d[^.]*")) {
          marker += "," + parts[++i];
        }
        markers.add(marker.strip());
      }
    }
    return markers;
  }
}
