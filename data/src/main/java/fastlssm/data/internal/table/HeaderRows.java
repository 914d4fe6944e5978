package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names the columns from a header of several rows. The row that {@link Layout} found gives the
 * names. Where it repeats a name or lacks one, the rows around it that tell the columns apart are
 * joined to it, from top to bottom.
 */
final class HeaderRows {
  private static final int MOST_ABOVE = 5;
  private static final int MOST_BELOW = 20;

  private final List<NumberedLine> lines = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final SortedSet<Integer> used = new TreeSet<>();
  private final List<String> plain;
  private final int base;

  /** The first column that may hold readings. Those before it hold labels and the time. */
  private final int start;

  HeaderRows(List<NumberedLine> head, Layout layout, List<String> plain) {
    this.plain = plain;
    int top = layout.header();
    while (top > Math.max(0, layout.header() - MOST_ABOVE)
        && level(head.get(top - 1), layout.separator())) {
      top--;
    }
    base = layout.header() - top;
    for (int i = top; i < Math.min(layout.body(), layout.header() + MOST_BELOW); i++) {
      if (i == layout.header() || level(head.get(i), layout.separator())) {
        Fields row = Fields.of(head.get(i).text(), layout.separator());
        lines.add(head.get(i));
        rows.add(
            IntStream.range(0, plain.size())
                .mapToObj(i == layout.header() ? plain::get : row::text)
                .map(text -> text.matches("Unnamed: \\d+_level_\\d+") ? "" : text)
                .collect(Collectors.toCollection(ArrayList::new)));
      }
    }
    start =
        1
            + IntStream.range(0, plain.size())
                .filter(j -> j == layout.time() || TimeNames.any(plain.get(j)))
                .findFirst()
                .orElse(0);
    used.add(base);
  }

  private boolean level(NumberedLine line, char separator) {
    Fields row = Fields.of(line.text(), separator);
    return !line.comment()
        && !line.text().isBlank()
        && (row.count == plain.size() || (separator != ' ' && row.count == plain.size() - 1));
  }

  /** Returns the names of the columns, which are empty where no row has one. */
  List<String> names() {
    spreadMergedCells();
    while (true) {
      int best =
          IntStream.range(0, rows.size())
              .boxed()
              .min(
                  Comparator.<Integer>comparingLong(i -> -distinct(i))
                      .thenComparing(i -> Math.abs(i - base)))
              .orElse(base);
      if (distinct(best) == distinct(base)) {
        break;
      }
      used.add(best);
    }
    List<String> names = new ArrayList<>();
    for (int j = 0; j < plain.size(); j++) {
      names.add(j < start ? indexName(j) : used.size() == 1 ? plain.get(j) : joined(j, used));
    }
    return names;
  }

  /** Returns the lines that {@link #names} joined. */
  List<NumberedLine> joinedLines() {
    return used.stream().map(lines::get).toList();
  }

  /** A heading over several columns is written once, over the first of them. */
  private void spreadMergedCells() {
    for (int j = start + 1; j < plain.size(); j++) {
      for (int i = 0; i <= base && rows.get(i).get(j).isEmpty(); i++) {
        int column = j;
        if (rows.stream().skip(i + 1L).anyMatch(row -> !row.get(column).isEmpty())) {
          rows.get(i).set(j, rows.get(i).get(j - 1));
        }
      }
    }
  }

  /** Counts the different names that the rows in use give with one more. */
  private long distinct(int more) {
    SortedSet<Integer> levels = new TreeSet<>(used);
    levels.add(more);
    return IntStream.range(start, plain.size())
        .mapToObj(j -> joined(j, levels))
        .filter(name -> !name.isEmpty())
        .distinct()
        .count();
  }

  private String joined(int column, SortedSet<Integer> levels) {
    return levels.stream()
        .map(i -> rows.get(i).get(column))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(":"));
  }

  /** A last row that is empty over the readings names the columns before them, as in pandas. */
  private String indexName(int column) {
    List<String> last = rows.get(rows.size() - 1);
    String name = last.get(column);
    boolean alone = last.stream().skip(start).allMatch(String::isEmpty);
    boolean better = TimeNames.any(name) || (alone && rows.size() <= MOST_ABOVE);
    boolean open = plain.get(column).isEmpty() || (alone && !TimeNames.any(plain.get(column)));
    return better && open && !name.isEmpty() ? name : plain.get(column);
  }
}
