package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Turns numbers such as -999 into gaps, where they lie far outside a column's other readings. */
final class Sentinels {
  private static final Pattern STRONG =
      Pattern.compile("-?9{3,}(\\.9+)?|-99\\.9+|-9{3,}[08]|-(8{4,}|7{4,}|6999|7999|32768|32767)");
  private static final Pattern WEAK = Pattern.compile("-?99(\\.9+)?|-200|32767|65535");

  private static final Pattern NINES = Pattern.compile("9{2,3}(\\.9+)?");

  private Sentinels() {}

  static void remove(ParsedTable table) {
    Set<Double> keep = new HashSet<>();
    for (String text : table.reader.numbers.markers(table.options.keep)) {
      if (text.equals("all")) {
        return;
      }
      double value = table.reader.numbers.code(text);
      if (Double.isNaN(value)) {
        throw table.remarks.errorf("{keep} takes numbers or 'all', not %s", Remarks.quote(text));
      }
      keep.add(value);
    }
    Map<Double, Map<Integer, Integer>> found = new TreeMap<>();
    List<Integer> stuck = new ArrayList<>();
    for (int j = 0; j < table.cells.length; j++) {
      if (table.kind(j) == RowReader.Kind.NUMBER && !LongForm.identifier(table.names().get(j))) {
        int column = j;
        Column cells = table.cells[j];
        if (cells.least == cells.most && NINES.matcher(Remarks.plain(cells.most)).matches()) {
          stuck.add(j);
        }
        outliers(cells, table.rows())
            .forEach((v, n) -> found.computeIfAbsent(v, k -> new TreeMap<>()).put(column, n));
      }
    }
    stuck.removeIf(j -> keep.contains(table.cells[j].most));
    found.keySet().removeAll(keep);
    addStuck(table, stuck, found);
    found.forEach((value, columns) -> settle(table, value, columns));
  }

  /**
   * A column of nothing but 99 or 999 may be a stuck sensor. It is taken for gaps only if the table
   * shows elsewhere that it writes gaps as nines.
   */
  private static void addStuck(
      ParsedTable table, List<Integer> stuck, Map<Double, Map<Integer, Integer>> found) {
    boolean habit =
        stuck.stream().map(j -> table.cells[j].most).distinct().count() > 1
            || found.entrySet().stream()
                .anyMatch(
                    code ->
                        code.getKey() > 0
                            && Remarks.plain(code.getKey()).matches("[9.]+")
                            && code.getValue().values().stream().anyMatch(n -> n > 1));
    for (int j : stuck) {
      double value = table.cells[j].most;
      int count = count(table.cells[j], table.rows(), value);
      String name = table.names().get(j);
      if (count > 1 && habit && !table.options.namesReadings()) {
        found.computeIfAbsent(value, unused -> new TreeMap<>()).put(j, count);
      } else if (count > 1) {
        table.remarks.warnf(
            "kept %s, which is always %s; if that is a gap, give {missing=%s}",
            Remarks.quote(name),
            Remarks.plain(value),
            "'" + name + "=" + Remarks.plain(value) + "'");
      }
    }
  }

  private static void settle(ParsedTable table, double value, Map<Integer, Integer> columns) {
    long count = columns.values().stream().mapToLong(n -> n).sum();
    String text = Math.abs(value) < 1e15 ? Remarks.plain(value) : Double.toString(value);
    String where = Remarks.list(columns.keySet().stream().map(table.names()::get).toList());
    boolean weak = WEAK.matcher(text).matches() && !STRONG.matcher(text).matches();
    if (count == 1 && (weak || value == 999)) {
      table.remarks.warnf(
          "kept one %s far outside the rest of %s; if it is a gap, give {missing=%1$s}",
          text, where);
      return;
    }
    for (int j : columns.keySet()) {
      for (int row = 0; row < table.rows(); row++) {
        if (table.cells[j].get(row) == value) {
          table.cells[j].set(row, Double.NaN);
        }
      }
    }
    table.remarks.warnf(
        "%s looks like a code for missing, and is a gap in %s of %s; {keep=%1$s} keeps it",
        text, Remarks.count(count, "cell"), where);
  }

  private static boolean suspect(double value) {
    String text = Remarks.plain(value);
    return STRONG.matcher(text).matches()
        || WEAK.matcher(text).matches()
        || Math.abs(value) == 1e20
        || (Math.abs(value) > 9.9e36 && Math.abs(value) < 3.5e38);
  }

  /** Peels suspects off both ends of a column, and counts those that are far from what is left. */
  private static Map<Double, Integer> outliers(Column column, int rows) {
    Map<Double, Integer> suspects = new HashMap<>();
    double above = Double.NEGATIVE_INFINITY;
    double below = Double.POSITIVE_INFINITY;
    double least = column.least;
    double most = column.most;
    while (true) {
      if (least > most) {
        suspects.keySet().removeIf(value -> value > 0 && value < 9999);
        return suspects;
      }
      boolean peel = suspects.size() < 4;
      if (peel && least < 0 && suspect(least)) {
        above = least;
        suspects.put(least, count(column, rows, least));
      } else if (peel && most > 0 && suspect(most)) {
        below = most;
        suspects.put(most, count(column, rows, most));
      } else {
        double low = least;
        double high = most;
        suspects.keySet().removeIf(value -> !far(value, low, high));
        return suspects;
      }
      least = Double.POSITIVE_INFINITY;
      most = Double.NEGATIVE_INFINITY;
      for (int row = 0; row < rows; row++) {
        double value = column.get(row);
        if (value > above && value < below) {
          least = value < least ? value : least;
          most = value > most ? value : most;
        }
      }
    }
  }

  private static boolean far(double value, double least, double most) {
    if (value < 0) {
      return least > value / 2 || (least - value > 3 * (most - least) && least > 0.8 * value);
    }
    return most < value / 2 && (value > 100 || value - most > 2 * (most - least));
  }

  private static int count(Column column, int rows, double value) {
    return (int) IntStream.range(0, rows).filter(row -> column.get(row) == value).count();
  }
}
