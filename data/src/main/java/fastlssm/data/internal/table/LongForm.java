package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table, grouped by the series that they belong to. A wide table is one group.
 *
 * @param keys the columns that name the series; none in a wide table
 * @param labels the name of each group, in the order of first appearance
 * @param rows the rows of each group
 * @param groups the group of each row
 */
@SuppressWarnings("ArrayRecordComponent") // Neither compared nor shared outside the package.
record LongForm(List<Integer> keys, List<String> labels, List<int[]> rows, int[] groups) {
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?i)(.*[ _.])?(id|key|name|series|variable|parameter)|station|stn|site|store|sensor"
              + "|device|location|channel|(station|site|sensor|device)[ _]?(id|no|code|number)");

  static boolean identifier(String name) {
    return IDENTIFIER.matcher(name).matches();
  }

  /** Groups the rows by the keys that are given or plain to see, and takes labels as written. */
  static LongForm of(ParsedTable table) {
    LongForm plain = plain(table);
    LongForm form = plain == null ? by(table, Keys.judged(table)) : plain;
    Spellings.warn(table, form);
    return form;
  }

  /** Returns the groups of {@link #of}, or null if no plain key explains the repeated times. */
  static @Nullable LongForm plain(ParsedTable table) {
    List<Integer> keys =
        table.options.series.isEmpty()
            ? Keys.plain(table)
            : Names.find(table.names(), table.options.series, "series", table.remarks);
    return keys == null ? null : by(table, keys);
  }

  /** Also takes codes and coordinates for keys, and joins the spellings of a label. */
  static LongForm judged(ParsedTable table) {
    return table.options.series.isEmpty()
        ? Spellings.merge(table, by(table, Keys.judged(table)))
        : of(table);
  }

  private static LongForm by(ParsedTable table, List<Integer> keys) {
    int[] groups = new int[table.rows()];
    if (keys.isEmpty()) {
      return new LongForm(
          keys, List.of(""), List.of(IntStream.range(0, groups.length).toArray()), groups);
    }
    Map<List<String>, Integer> codes = new LinkedHashMap<>();
    List<IntStream.Builder> rows = new ArrayList<>();
    for (int row = 0; row < groups.length; row++) {
      List<String> key = new ArrayList<>();
      for (int j : keys) {
        key.add(table.text(row, j));
        if (table.text(row, j).isEmpty()) {
          throw table.remarks.error(
              table.line(row),
              table.names().get(j),
              table.remarks.format("the series has no name; check {series}"));
        }
      }
      groups[row] = codes.computeIfAbsent(key, unused -> rows.size());
      if (groups[row] == rows.size()) {
        rows.add(IntStream.builder());
      }
      rows.get(groups[row]).add(row);
    }
    return new LongForm(
        keys,
        codes.keySet().stream().map(key -> String.join(":", key)).toList(),
        rows.stream().map(group -> group.build().toArray()).toList(),
        groups);
  }
}
