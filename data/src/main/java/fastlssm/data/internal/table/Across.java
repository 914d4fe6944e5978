package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How time runs along the columns of a table, as told from the first records.
 *
 * @param body the index of the first record below the headings
 * @param heading the record with the times
 * @param names the heading of each column
 * @param times the time of each column, which is empty for a column of labels or totals
 * @param measures what each column holds, where a time has several columns; otherwise empty texts
 * @param year the column with each row's year, if the times are only parts of a year; or -1
 */
record Across(
    int body,
    NumberedLine heading,
    List<String> names,
    List<String> times,
    List<String> measures,
    int year) {
  private static final int SAMPLE = 30;

  /** Returns how time runs along the columns, or null if it runs down the rows. */
  static @Nullable Across find(
      List<NumberedLine> head, char separator, ReadOptions options, Remarks remarks) {
    boolean forced = Boolean.TRUE.equals(options.transpose);
    boolean named =
        !options.time.isEmpty()
            || !options.series.isEmpty()
            || !options.value.isEmpty()
            || options.regression != null;
    if (!forced && (options.transpose != null || named)) {
      return null;
    }
    if (!options.time.isEmpty()) {
      throw remarks.errorf("with {transpose=true} the headings are the time, so leave out {time}");
    }
    List<String> above = List.of();
    int rowsOfNumbers = 0;
    for (int i = 0; i < head.size() && rowsOfNumbers < SAMPLE; i++) {
      if (head.get(i).text().isBlank()
          || (options.header != null && options.header != head.get(i).number())) {
        continue;
      }
      List<String> names = Layout.names(head.get(i), separator).texts();
      Across found = at(head, i, names, separator, forced);
      if (found != null && (forced || !found.namedBy(above))) {
        boolean chosen = !options.columns.isEmpty() && Names.known(names, options.columns);
        return chosen && !forced ? null : found;
      }
      if (!head.get(i).comment()) {
        long values = names.stream().filter(Layout::value).count();
        rowsOfNumbers += values > 0 ? (values > 2 ? SAMPLE / 3 : 1) : 0;
        above = values == 0 || names.size() != above.size() ? names : above;
      }
    }
    return forced ? byPosition(head, separator, options.header, remarks) : null;
  }

  /**
   * Returns the header's line, if it is given or holds the times of a table that is left as it is.
   */
  static @Nullable Integer header(
      List<NumberedLine> head, char separator, ReadOptions options, Remarks remarks) {
    if (options.header != null || !Boolean.FALSE.equals(options.transpose)) {
      return options.header;
    }
    Across found = find(head, separator, new ReadOptions(), remarks);
    return found == null ? null : found.heading.number();
  }

  /** Returns the first column of readings. */
  int first() {
    return IntStream.range(0, times.size()).filter(this::timed).findFirst().orElse(times.size());
  }

  boolean timed(int column) {
    return !times.get(column).isEmpty();
  }

  /**
   * Returns whether a row has a different name for each time. The times are then data or a title.
   */
  private boolean namedBy(List<String> row) {
    long words =
        IntStream.range(0, Math.min(times.size(), row.size()))
            .filter(this::timed)
            .mapToObj(row::get)
            .filter(text -> text.matches(".*\\p{L}.*") && !Layout.value(text))
            .distinct()
            .count();
    return words == times.stream().filter(time -> !time.isEmpty()).count();
  }

  private static List<Fields> below(List<NumberedLine> head, int from, char separator) {
    return head.stream()
        .skip(from)
        .filter(line -> !line.comment() && !line.text().isBlank())
        .limit(SAMPLE)
        .map(line -> Fields.of(line.text(), separator))
        .filter(row -> row.filled() > 1)
        .toList();
  }

  private static boolean mostly(List<Fields> rows, int column, Predicate<String> test) {
    return 2 * rows.stream().filter(row -> test.test(row.text(column))).count() > rows.size();
  }

  /** Reads one record as the headings, or returns null if it is not. */
  private static @Nullable Across at(
      List<NumberedLine> head, int index, List<String> names, char separator, boolean forced) {
    List<String> none = Collections.nCopies(names.size(), "");
    Across found =
        new Across(index + 1, head.get(index), names, TimeHeadings.times(names), none, -1);
    if (found.first() < names.size() && index + 1 < head.size()) {
      found = found.withSecondRow(Fields.of(head.get(index + 1).text(), separator));
    }
    if (found.times.stream().filter(time -> !time.isEmpty()).count() < 2) {
      Across parts =
          new Across(index + 1, head.get(index), names, TimeHeadings.wholeYear(names), none, -1);
      return parts.first() == names.size()
          ? null
          : parts.withYear(below(head, index + 1, separator));
    }
    boolean sure =
        forced || (found.regular() && found.plausible(below(head, found.body, separator)));
    return sure ? found : null;
  }

  /** Finds the column of years beside columns of months or quarters. */
  private @Nullable Across withYear(List<Fields> rows) {
    for (int j = 0; j < first(); j++) {
      if (mostly(rows, j, TimeHeadings::year)
          && (TimeNames.YEAR.matches(names.get(j)) || j == first() - 1)
          && IntStream.range(0, first()).noneMatch(k -> finerTime(rows, k))) {
        return new Across(body, heading, names, times, measures, j);
      }
    }
    return null;
  }

  private boolean finerTime(List<Fields> rows, int column) {
    return !mostly(rows, column, TimeHeadings::year) && holdsTime(rows, column);
  }

  /** Takes in a second row of headings: months or quarters under years, or several measures. */
  private Across withSecondRow(Fields row) {
    List<String> cells = IntStream.range(0, names.size()).mapToObj(row::text).toList();
    List<String> spread = new ArrayList<>(times);
    for (int j = first() + 1; j < names.size(); j++) {
      if (names.get(j).isEmpty() && !cells.get(j).isEmpty()) {
        spread.set(j, spread.get(j - 1));
      }
    }
    List<Integer> columns =
        IntStream.range(0, names.size()).filter(j -> !spread.get(j).isEmpty()).boxed().toList();
    if (columns.stream().map(spread::get).distinct().count() == columns.size()
        || columns.stream().anyMatch(j -> Layout.value(cells.get(j)))) {
      return this;
    }
    List<String> labels = new ArrayList<>(cells);
    IntStream.range(0, first()).filter(j -> row.empty(j)).forEach(j -> labels.set(j, names.get(j)));
    long parts =
        columns.stream().filter(j -> !TimeHeadings.partOfYear(cells.get(j)).isEmpty()).count();
    if (2 * parts <= columns.size() || !TimeHeadings.year(times.get(first()))) {
      return new Across(body + 1, heading, labels, spread, cells, -1);
    }
    for (int j : columns) {
      String part = TimeHeadings.partOfYear(cells.get(j));
      spread.set(j, part.isEmpty() ? "" : spread.get(j) + part);
    }
    return new Across(body + 1, heading, labels, spread, measures, -1);
  }

  /** Returns whether the headings look like a run of times, and not like readings or IDs. */
  private boolean regular() {
    List<String> distinct = times.stream().filter(time -> !time.isEmpty()).distinct().toList();
    long others =
        IntStream.range(first(), names.size())
            .filter(j -> !timed(j) && !names.get(j).isEmpty())
            .count();
    if (distinct.size() < 2
        || others > 2L * distinct.size()
        || IntStream.range(0, names.size())
            .anyMatch(
                j ->
                    !timed(j)
                        && Layout.value(names.get(j))
                        && (j < first() || !TimeHeadings.year(names.get(j))))) {
      return false;
    }
    if (!TimeHeadings.year(distinct.get(0))) {
      return true;
    }
    long[] years =
        distinct.stream().filter(TimeHeadings::year).mapToLong(Long::parseLong).toArray();
    long[] steps =
        IntStream.range(1, years.length).mapToLong(i -> years[i] - years[i - 1]).toArray();
    return first() > 0
        && Arrays.stream(steps).allMatch(step -> step * steps[0] > 0)
        && Arrays.stream(steps).anyMatch(step -> List.of(1L, 2L, 5L, 10L).contains(Math.abs(step)));
  }

  /** Returns whether the rows below hold readings under the times, and no time of their own. */
  private boolean plausible(List<Fields> rows) {
    if (rows.isEmpty()
        || 2 * rows.stream().filter(row -> row.filled() > names.size()).count() > rows.size()
        || namedBy(rows.get(0).texts())
        || IntStream.range(first(), Math.min(names.size(), first() + SAMPLE))
            .anyMatch(
                j ->
                    timed(j)
                        && mostly(rows, j, text -> !NumberParser.numeric(text) && Dates.date(text)))
        || IntStream.range(0, names.size()).anyMatch(j -> !timed(j) && holdsTime(rows, j))) {
      return false;
    }
    // Bare numbers over a table without any label may as well be the numbers of sensors.
    return !NumberParser.numeric(names.get(first()))
        || IntStream.range(0, first())
            .anyMatch(j -> !names.get(j).isEmpty() || !mostly(rows, j, Layout::value));
  }

  private boolean holdsTime(List<Fields> rows, int column) {
    String name = names.get(column);
    if (mostly(rows, column, NumberParser::numeric)) {
      return (column < first()
              && Stream.of(TimeNames.values()).anyMatch(kind -> kind.matches(name)))
          || (column == 0 && mostly(rows, column, Dates::date));
    }
    // A date of last revision may stand among the labels, but the time comes first or is so named.
    return (column < first() || TimeNames.any(name))
        && (column < 2 || TimeNames.any(name))
        && mostly(
            rows, column, text -> Layout.value(text) || !TimeHeadings.partOfYear(text).isEmpty());
  }

  /** Takes the columns after the labels as times, or else as steps, whatever their headings. */
  private static Across byPosition(
      List<NumberedLine> head, char separator, @Nullable Integer given, Remarks remarks) {
    Layout layout =
        Layout.of(head, separator, 0, new NumberParser(new ReadOptions(), remarks), remarks);
    int index =
        IntStream.range(0, head.size())
            .filter(
                i ->
                    (given == null || given == 0)
                        ? (!head.get(i).comment()
                            && Fields.of(head.get(i).text(), separator).count >= layout.width())
                        : head.get(i).number() == given)
            .findFirst()
            .orElseThrow(() -> remarks.errorf("{header} is not a line with times on it"));
    boolean headed = given == null || given != 0;
    List<String> cells = Fields.of(head.get(index).text(), separator).texts();
    List<String> none = Collections.nCopies(cells.size(), "");
    int body = headed ? index + 1 : index;
    List<Fields> rows = below(head, body, separator);
    int first = headed && !Layout.value(cells.get(0)) ? 1 : 0;
    while (first < cells.size()
        && !(headed && Layout.value(cells.get(first)))
        && mostly(rows, first, text -> text.matches(".*\\p{L}.*") && !Layout.value(text))) {
      first++;
    }
    if (first == cells.size()) {
      throw remarks.errorf("found no columns of numbers for {transpose=true}");
    }
    boolean dated = headed && Layout.value(cells.get(first));
    if (!dated) {
      remarks.note("the headings are not times, so columns are consecutive steps");
    }
    List<String> times = new ArrayList<>(none);
    for (int j = first; j < cells.size(); j++) {
      times.set(j, dated ? (Layout.value(cells.get(j)) ? cells.get(j) : "") : "" + (j - first + 1));
    }
    NumberedLine heading =
        headed ? head.get(index) : new NumberedLine(head.get(index).number(), "");
    return new Across(body, heading, headed ? cells : none, times, none, -1);
  }
}
