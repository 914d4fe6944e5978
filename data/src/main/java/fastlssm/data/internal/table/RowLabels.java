package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Chooses the columns of labels that name the rows of a table with time along the columns. */
final class RowLabels {
  private RowLabels() {}

  /**
   * Returns few columns that tell the rows apart. Words go before numbers, such as IDs and
   * coordinates, and of two columns that do equally well the left one is taken.
   *
   * @param rows the labels of each row
   * @param year the column of the rows' years, which tells rows apart but names none; or -1
   */
  static List<Integer> choose(List<List<String>> rows, int year) {
    List<Integer> words = new ArrayList<>();
    List<Integer> numbers = new ArrayList<>();
    for (int j = 0; j < rows.get(0).size(); j++) {
      int column = j;
      if (j != year) {
        boolean text =
            rows.stream()
                .map(row -> row.get(column))
                .anyMatch(t -> !t.isEmpty() && !Layout.value(t));
        (text ? words : numbers).add(j);
      }
    }
    NavigableSet<Integer> chosen = new TreeSet<>(year < 0 ? List.of() : List.of(year));
    long reached = year < 0 ? 0 : distinct(rows, chosen, year);
    for (List<Integer> candidates : List.of(words, numbers)) {
      while (reached < rows.size()) {
        int best = -1;
        for (int j : candidates) {
          long count = distinct(rows, chosen, j);
          if (count > reached) {
            reached = count;
            best = j;
          }
        }
        if (best < 0) {
          break;
        }
        chosen.add(best);
      }
    }
    chosen.remove(year);
    // Stations whose years do not overlap are still different series.
    if (year >= 0 && chosen.isEmpty()) {
      words.stream()
          .filter(j -> rows.stream().noneMatch(row -> row.get(j).isEmpty()))
          .limit(1)
          .forEach(chosen::add);
    }
    return List.copyOf(chosen);
  }

  private static long distinct(List<List<String>> rows, NavigableSet<Integer> chosen, int more) {
    NavigableSet<Integer> columns = new TreeSet<>(chosen);
    columns.add(more);
    return rows.stream()
        .map(row -> name(row, columns))
        .filter(n -> !n.isEmpty())
        .distinct()
        .count();
  }

  /** Joins a row's labels in some columns. */
  static String name(List<String> row, Collection<Integer> columns) {
    return columns.stream()
        .map(row::get)
        .filter(t -> !t.isEmpty())
        .collect(Collectors.joining(":"));
  }
}
