package fastlssm.data.internal.table;

import fastlssm.data.internal.table.RowReader.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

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

  static LongForm of(ParsedTable table) {
    List<Integer> keys =
        table.options.series.isEmpty()
            ? detect(table)
            : Names.find(table.names(), table.options.series, "series", table.remarks);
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

  /** Looks for one column, or else two, that tell apart the rows of one time. */
  private static List<Integer> detect(ParsedTable table) {
    if (table.times.name.isEmpty()) {
      return List.of();
    }
    int repeats = repeats(table, List.of());
    boolean many = repeats >= 2 && repeats >= table.rows() / 5;
    List<Integer> candidates =
        IntStream.range(0, table.names().size())
            .filter(j -> (many || identifier(table.names().get(j))) && candidate(table, j))
            .boxed()
            .sorted(Comparator.comparing(j -> !identifier(table.names().get(j))))
            .limit(6)
            .toList();
    List<List<Integer>> choices = new ArrayList<>();
    candidates.forEach(j -> choices.add(List.of(j)));
    for (int a : candidates) {
      candidates.stream().filter(b -> b > a).forEach(b -> choices.add(List.of(a, b)));
    }
    for (List<Integer> keys : choices) {
      boolean text = table.kind(keys.get(0)) == Kind.TEXT;
      if ((repeats > 0 || text) && repeats(table, keys) <= repeats / 10) {
        return keys;
      }
    }
    if (many && table.options.repeats == null && table.options.step == null && differ(table)) {
      throw table.remarks.errorf(
          "%d of %d rows repeat a time in %s; name the column of the series with {series}, add"
              + " the time's other columns to {time}, or merge the rows with {repeats} mean",
          repeats, table.rows(), Remarks.quote(table.times.name));
    }
    return List.of();
  }

  /** Returns whether rows of the same time have different readings. */
  private static boolean differ(ParsedTable table) {
    List<Integer> all = IntStream.range(0, table.names().size()).boxed().toList();
    return repeats(table, List.of()) - repeats(table, all) > 2;
  }

  private static boolean candidate(ParsedTable table, int j) {
    boolean number = table.kind(j) == Kind.NUMBER;
    if (number ? j > 0 && !identifier(table.names().get(j)) : table.kind(j) != Kind.TEXT) {
      return false;
    }
    Set<Double> seen = new HashSet<>();
    for (int row = 0; row < table.rows(); row++) {
      double value = table.cells[j].get(row);
      if (value != Math.rint(value)) {
        return false;
      }
      seen.add(value);
    }
    return seen.size() > 1 && seen.size() <= (table.rows() + 1) / 2;
  }

  /** Counts the rows whose time and keys an earlier row has, by 64-bit hashes. */
  private static int repeats(ParsedTable table, List<Integer> keys) {
    long[] hashes = table.ticks.clone();
    for (int j : keys) {
      for (int row = 0; row < hashes.length; row++) {
        long mixed = hashes[row] * 0x9e3779b97f4a7c15L;
        hashes[row] =
            (mixed ^ (mixed >>> 29)) * 0xbf58476d1ce4e5b9L
                + Double.doubleToLongBits(table.cells[j].get(row));
      }
    }
    Arrays.sort(hashes);
    return (int) IntStream.range(1, hashes.length).filter(i -> hashes[i] == hashes[i - 1]).count();
  }
}
