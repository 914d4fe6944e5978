package fastlssm.data.internal.table;

import fastlssm.data.internal.table.RowReader.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that tell apart the rows of one time, and so name the series. */
final class Keys {
  private static final int MOST_CANDIDATES = 6;

  /** The ranks of candidates after the two kinds of identifier. */
  private static final int TEXT = 2;

  private static final int CODE = 3;

  private Keys() {}

  /** Tries text and identifiers, alone and in pairs. Returns null if the table needs other keys. */
  static @Nullable List<Integer> plain(ParsedTable table) {
    return search(table, 0);
  }

  /** Also tries numbered instruments, codes and coordinates, and up to four columns together. */
  static List<Integer> judged(ParsedTable table) {
    List<Integer> keys = search(table, TEXT);
    keys = keys == null ? search(table, CODE) : keys;
    if (keys == null) {
      throw table.remarks.errorf(
          "%d of %d rows repeat a time in %s; name the column of the series with {series}, add"
              + " the time's other columns to {time}, or merge the rows with {repeats} mean",
          repeats(table, List.of()), table.rows(), Remarks.quote(table.times.name));
    }
    return keys;
  }

  /** Searches the plain candidates, and further columns of numbers up to a rank. */
  private static @Nullable List<Integer> search(ParsedTable table, int reach) {
    if (table.times.name.isEmpty()) {
      return List.of();
    }
    int repeats = repeats(table, List.of());
    boolean many = repeats >= 2 && repeats >= table.rows() / 5;
    boolean wide = reach > 0 && repeats > 0;
    List<Integer> candidates =
        IntStream.range(0, table.names().size())
            .filter(
                j ->
                    ((many || rank(table, j, false) == 0) && candidate(table, j))
                        || (wide
                            && rank(table, j, true) <= (many ? reach : 1)
                            && numbered(table, j)))
            .boxed()
            .sorted(Comparator.comparing(j -> rank(table, j, wide)))
            .limit(wide ? MOST_CANDIDATES + 2 : MOST_CANDIDATES)
            .toList();
    List<List<Integer>> choices = candidates.stream().map(List::of).toList();
    for (int size = 1; size <= (wide && many ? 4 : 2); size++) {
      List<List<Integer>> longer = new ArrayList<>();
      for (List<Integer> keys : choices) {
        boolean text = table.kind(keys.get(0)) == Kind.TEXT;
        int left = repeats > 0 || text ? repeats(table, keys) : Integer.MAX_VALUE;
        if (left <= repeats / 10) {
          return wide && left > 0 ? completed(table, keys, candidates) : keys;
        }
        candidates.stream()
            .filter(j -> j > keys.get(keys.size() - 1))
            .forEach(j -> longer.add(with(keys, j)));
      }
      choices = longer;
    }
    boolean settled = table.options.repeats != null || table.options.step != null;
    return many && !settled && differ(table) ? null : List.of();
  }

  /**
   * Adds an identifier that explains the last repeats, such as that of a rarely read instrument.
   */
  private static List<Integer> completed(
      ParsedTable table, List<Integer> keys, List<Integer> candidates) {
    return candidates.stream()
        .filter(j -> rank(table, j, true) <= 1)
        .map(j -> with(keys, j))
        .filter(more -> repeats(table, more) == 0)
        .findFirst()
        .orElse(keys);
  }

  private static List<Integer> with(List<Integer> keys, int column) {
    return Stream.concat(keys.stream(), Stream.of(column)).sorted().toList();
  }

  /** Orders the candidates: identifiers first, then text, then codes and coordinates. */
  private static int rank(ParsedTable table, int j, boolean widely) {
    String name = table.names().get(j);
    if (LongForm.identifier(name)) {
      return 0;
    }
    if (!widely) {
      return TEXT;
    }
    Heading heading = Heading.of(name);
    if (heading.id() || heading.key()) {
      return 1;
    }
    return table.kind(j) == Kind.TEXT || j == 0 ? TEXT : CODE;
  }

  private static boolean numbered(ParsedTable table, int j) {
    String name = table.names().get(j);
    Heading heading = Heading.of(name);
    return (table.kind(j) == Kind.NUMBER || table.kind(j) == Kind.IGNORED)
        && (heading.tellsApart() || LongForm.identifier(name))
        && !heading.check()
        && labels(table, j, !heading.coordinate());
  }

  /** Returns whether rows of the same time have different readings. */
  private static boolean differ(ParsedTable table) {
    List<Integer> all = IntStream.range(0, table.names().size()).boxed().toList();
    return repeats(table, List.of()) - repeats(table, all) > 2;
  }

  private static boolean candidate(ParsedTable table, int j) {
    boolean number = table.kind(j) == Kind.NUMBER;
    return (number
            ? j == 0 || LongForm.identifier(table.names().get(j))
            : table.kind(j) == Kind.TEXT)
        && labels(table, j, true);
  }

  /** Returns whether a column has no gaps, and several values that recur. */
  private static boolean labels(ParsedTable table, int j, boolean whole) {
    Set<Double> seen = new HashSet<>();
    for (int row = 0; row < table.rows(); row++) {
      double value = table.cells[j].get(row);
      if (Double.isNaN(value) || (whole && value != Math.rint(value))) {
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
