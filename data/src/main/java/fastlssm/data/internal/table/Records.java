package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the header, then gives the records below it with their line numbers. */
final class Records {
  private static final int SAMPLE_LINES = 1000;
  private static final int SAMPLE_CHARACTERS = 4_000_000;
  private static final int MOST_COLUMNS = 100_000;

  final Fields cells = new Fields();
  final char separator;
  final List<String> names;

  /** The first records of data. */
  final List<Fields> sample = new ArrayList<>();

  /** Whether the file has a name for each column. */
  final boolean[] named;

  int line;

  private final Lines lines;
  private final Remarks remarks;
  private final ArrayDeque<NumberedLine> ahead = new ArrayDeque<>();
  private final String headerText;

  Records(
      Lines lines, ReadOptions options, boolean lookAhead, NumberParser numbers, Remarks remarks)
      throws IOException {
    this.lines = lines;
    this.remarks = remarks;
    List<NumberedLine> raw = head(lookAhead, options.header == null ? 0 : options.header);
    Character mark = lines.sheet ? Character.valueOf('\t') : options.separator;
    separator = mark == null ? Layout.separator(raw) : mark;
    ahead.addAll(raw);
    List<NumberedLine> head = new ArrayList<>();
    while (!ahead.isEmpty()) {
      head.add(joined(ahead.remove()));
    }
    Layout layout = Layout.of(head, separator, options.header, numbers, remarks);
    ahead.addAll(head.subList(layout.body(), head.size()));
    headerText = layout.header() < 0 ? "" : head.get(layout.header()).text();
    for (NumberedLine record : ahead) {
      Fields row = Fields.of(record.text(), separator);
      if (!record.comment() && !record.text().equals(headerText) && row.filled() > 0) {
        sample.add(row);
      }
    }
    List<String> given = header(head, layout, options.header != null);
    if (given.size() > MOST_COLUMNS) {
      throw remarks.error("has more than the limit of " + MOST_COLUMNS + " columns");
    }
    named = new boolean[given.size()];
    for (int j = 0; j < named.length; j++) {
      named[j] = !given.get(j).isEmpty();
      given.set(j, named[j] ? given.get(j) : "column" + (j + 1));
    }
    names = Names.distinct(given, remarks);
  }

  private List<NumberedLine> head(boolean lookAhead, int header) throws IOException {
    List<NumberedLine> head = new ArrayList<>();
    long characters = 0;
    for (String text = lines.next(); text != null; text = lines.next()) {
      head.add(new NumberedLine(lines.number(), text));
      characters += text.length();
      boolean enough =
          lines.number() >= header + SAMPLE_LINES
              || (characters > SAMPLE_CHARACTERS && lines.number() > header + 4);
      if (enough || (!lookAhead && head.size() > Math.max(1, header) && startsData(text))) {
        break;
      }
    }
    if (head.stream().allMatch(record -> record.text().isBlank())) {
      throw remarks.error("is empty");
    }
    return head;
  }

  private static boolean startsData(String text) {
    List<NumberedLine> alone = List.of(new NumberedLine(0, text));
    Fields row = Fields.of(text, Layout.separator(alone));
    long values = row.texts().stream().filter(Layout::value).count();
    return !alone.get(0).comment() && (Layout.value(row.text(0)) || values > 1);
  }

  private List<String> header(List<NumberedLine> head, Layout layout, boolean chosen) {
    if (layout.header() < 0) {
      if (!chosen) {
        remarks.warnf("found no header; if a line holds the names, give its number with {header}");
      }
      if (layout.body() > 0) {
        remarks.note("skipped the lines up to " + head.get(layout.body() - 1).number());
      }
      return new ArrayList<>(Collections.nCopies(layout.width(), ""));
    }
    NumberedLine top = head.get(layout.header());
    if (layout.header() > 0) {
      remarks.note("the header is line " + top.number() + "; skipped what is above it");
    }
    for (NumberedLine units : head.subList(layout.header() + 1, layout.body())) {
      if (!units.text().isBlank()) {
        remarks.note(
            "skipped line " + units.number() + " below the header: " + Remarks.quote(units.text()));
      }
    }
    List<String> given = new ArrayList<>();
    Layout.names(top, separator).texts().forEach(name -> given.add(Names.unguarded(name)));
    int last = given.size();
    if (last == layout.width() - 1 && sample.stream().anyMatch(row -> !row.empty(last))) {
      if (separator == ' ' && sample.stream().allMatch(row -> Dates.clock(row.text(1)))) {
        given.add(1, "");
      } else if (sample.stream().map(row -> row.text(0)).distinct().count() == sample.size()
          && !TimeNames.any(given.get(0))
          && (Dates.date(sample.get(0).text(0)) || top.text().startsWith("\""))) {
        remarks.note("the header has no name for the first column");
        given.add(0, "");
      }
    }
    return given;
  }

  private @Nullable NumberedLine take() throws IOException {
    if (!ahead.isEmpty()) {
      return ahead.remove();
    }
    String text = lines.next();
    return text == null ? null : new NumberedLine(lines.number(), text);
  }

  /** Adds the lines that a quoted cell runs on to, and leaves the record in the cells. */
  private NumberedLine joined(NumberedLine first) throws IOException {
    NumberedLine record = first;
    cells.split(record.text(), separator);
    for (int more = 0; cells.open && !first.comment(); more++) {
      NumberedLine next = take();
      if (next == null || more == 100) {
        throw remarks.error(first.number(), "the quote in cell " + cells.count + " is not closed");
      }
      record = new NumberedLine(first.number(), record.text() + "\n" + next.text());
      cells.split(record.text(), separator);
    }
    return record;
  }

  /** Moves to the next record that is neither a comment nor the header again. */
  boolean next() throws IOException {
    for (NumberedLine first = take(); first != null; first = take()) {
      NumberedLine record = joined(first);
      line = record.number();
      if (!headerText.isEmpty() && record.text().equals(headerText)) {
        remarks.once("headers", false, "skipped repeats of the header, first on line " + line);
      } else if (record.comment()) {
        boolean row = cells.count == names.size() && cells.count > 1;
        String what = row ? "rows behind a comment sign" : "comments";
        remarks.once(what, row, "skipped " + what + ", first on line " + line);
      } else {
        return true;
      }
    }
    return false;
  }
}
