package fastlssm.spark.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The user's names for the four columns, which differ from each other and from those added. */
public record ColumnNames(String panel, String time, String series, String value) {
  public ColumnNames {
    List<String> names = List.of(panel, time, series, value);
    requireDistinct(names, Filled.ADDED);
    requireDistinct(
        List.of(panel), List.of(Status.SCHEMA.fieldNames()).subList(1, Status.SCHEMA.size()));
  }

  /** Spark ignores case when it resolves a name. */
  static void requireDistinct(List<String> names, List<String> added) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      String folded = name.toLowerCase(Locale.ROOT);
      if (added.contains(folded)) {
        throw new IllegalArgumentException(
            "the results have a column '" + folded + "' of their own; rename '" + name + "'");
      }
      if (!seen.add(folded)) {
        throw new IllegalArgumentException("the column '" + name + "' is named twice");
      }
    }
  }
}
