package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Turns the lines above the data into the names of the columns, and remarks on the rest. */
final class Header {
  private static final int MOST_REPEATED = 4;

  private Header() {}

  /** Returns a name for each column, which is empty where the file has none. */
  static List<String> names(
      List<NumberedLine> head,
      Layout layout,
      List<Fields> sample,
      ReadOptions options,
      Remarks remarks) {
    if (layout.header() < 0) {
      if (options.header == null) {
        remarks.warnf("found no header; if a line holds the names, give its number with {header}");
      }
      if (layout.body() > 0) {
        remarks.note("skipped the lines up to " + head.get(layout.body() - 1).number());
      }
      return new ArrayList<>(Collections.nCopies(layout.width(), ""));
    }
    NumberedLine line = head.get(layout.header());
    List<String> names = oneRow(line, layout, sample, remarks);
    List<NumberedLine> used = List.of(line);
    if (options.header == null && layout.body() > 1) {
      HeaderRows rows = new HeaderRows(head, layout, names);
      List<String> joined = rows.names();
      if (!chosenFrom(names, joined, options)) {
        names = joined;
        used = rows.joinedLines();
      }
    }
    if (used.size() > 1) {
      remarks.note(
          remarks.format(
              "the names are joined from lines %s; {header} takes them from one line",
              String.join(", ", used.stream().map(one -> "" + one.number()).toList())));
    }
    if (!used.get(0).equals(head.get(0))) {
      remarks.note("the header is line " + used.get(0).number() + "; skipped what is above it");
    }
    for (NumberedLine below : head.subList(layout.header() + 1, layout.body())) {
      if (!below.text().isBlank() && !used.contains(below)) {
        remarks.note(
            "skipped line " + below.number() + " below the header: " + Remarks.quote(below.text()));
      }
    }
    return names;
  }

  /** Returns whether the options choose columns by the names of one row, which then stand. */
  private static boolean chosenFrom(List<String> plain, List<String> joined, ReadOptions options) {
    List<String> known = Names.distinct(plain, new Remarks("", /* commandLine= */ false));
    List<String> chosen =
        Stream.of(options.columns, options.series, options.value).flatMap(List::stream).toList();
    return Names.known(known, chosen)
        && Names.known(known, options.time)
        && (!chosen.isEmpty() || options.regression != null || !Names.known(joined, options.time));
  }

  private static List<String> oneRow(
      NumberedLine line, Layout layout, List<Fields> sample, Remarks remarks) {
    List<String> given = new ArrayList<>();
    Layout.names(line, layout.separator())
        .texts()
        .forEach(name -> given.add(Names.unguarded(name)));
    int last = given.size();
    if (last == layout.width() - 1 && sample.stream().anyMatch(row -> !row.empty(last))) {
      if (layout.separator() == ' ' && sample.stream().allMatch(row -> Dates.clock(row.text(1)))) {
        given.add(1, "");
      } else if (sample.stream().map(row -> row.text(0)).distinct().count() == sample.size()
          && !TimeNames.any(given.get(0))
          && (Dates.date(sample.get(0).text(0)) || line.text().startsWith("\""))) {
        remarks.note("the header has no name for the first column");
        given.add(0, "");
      }
    }
    return given;
  }

  /** Returns the header's line and those around it, which come again where files were joined. */
  static String[] repeated(List<NumberedLine> head, Layout layout) {
    if (layout.header() < 0) {
      return new String[0];
    }
    int from = Math.max(0, layout.header() - MOST_REPEATED);
    return head.subList(from, Math.min(layout.body(), layout.header() + MOST_REPEATED)).stream()
        .map(NumberedLine::text)
        .filter(text -> Fields.of(text, layout.separator()).filled() > 0)
        .filter(text -> layout.time() >= 0 || text.equals(head.get(layout.header()).text()))
        .filter(
            text ->
                !Dates.date(Fields.of(text, layout.separator()).text(Math.max(0, layout.time())))
                    || text.equals(head.get(layout.header()).text()))
        .toArray(String[]::new);
  }
}
