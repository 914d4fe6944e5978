package fastlssm.data.internal.table;

import fastlssm.data.internal.table.Layout.NumberedLine;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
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

  /**
   * Whether time ran along the file's columns. The first cell is then the time, and the rest are
   * series.
   */
  final boolean transposed;

  int line;

  private final Lines lines;
  private final Remarks remarks;
  private final ArrayDeque<NumberedLine> ahead = new ArrayDeque<>();
  private final int[] skip;
  private String[] headerLines = {};
  private boolean ended;

  Records(
      Lines lines, ReadOptions options, boolean lookAhead, NumberParser numbers, Remarks remarks)
      throws IOException {
    this.lines = lines;
    this.remarks = remarks;
    skip = options.skip.stream().mapToInt(Integer::intValue).sorted().toArray();
    if (skip.length > 0 && skip[0] < 1) {
      throw remarks.errorf("{skip} counts lines from 1, so %d is not a line", skip[0]);
    }
    List<NumberedLine> raw = head(lookAhead, options.header == null ? 0 : options.header);
    Character mark = lines.sheet ? Character.valueOf('\t') : options.separator;
    char found = mark == null ? Layout.separator(raw) : mark;
    ahead.addAll(raw);
    List<NumberedLine> head = new ArrayList<>();
    while (!ahead.isEmpty()) {
      head.add(joined(ahead.remove(), found));
    }
    boolean whole = lookAhead || Boolean.TRUE.equals(options.transpose);
    Across across = whole ? Across.find(head, found, options, remarks) : null;
    transposed = across != null;
    List<String> given;
    if (across == null) {
      separator = found;
      Layout layout =
          Layout.of(head, found, Across.header(head, found, options, remarks), numbers, remarks);
      ahead.addAll(head.subList(layout.body(), head.size()));
      headerLines = Header.repeated(head, layout);
      takeSample();
      given = Header.names(head, layout, sample, options, remarks);
    } else {
      Transposer transposer = new Transposer(across, found, numbers, remarks);
      ahead.addAll(head.subList(across.body(), head.size()));
      for (NumberedLine next = take(); next != null; next = take()) {
        transposer.add(joined(next, found));
      }
      ahead.addAll(transposer.finish(options.series));
      separator = transposer.separator;
      remarks.transposed = true;
      takeSample();
      given = transposer.names;
    }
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

  private void takeSample() {
    for (NumberedLine record : ahead) {
      if (transposed && sample.size() == SAMPLE_LINES) {
        break;
      }
      Fields row = Fields.of(record.text(), separator);
      if (!record.comment() && !repeatsHeader(record) && row.filled() > 0) {
        sample.add(row);
      }
    }
  }

  private boolean repeatsHeader(NumberedLine record) {
    for (String text : headerLines) {
      if (text.equals(record.text())) {
        return true;
      }
    }
    return false;
  }

  /** Returns the next line that the option "skip" leaves, or null at the end. */
  private @Nullable String nextLine() throws IOException {
    String text = ended ? null : lines.next();
    while (text != null && Arrays.binarySearch(skip, lines.number()) >= 0) {
      remarks.note("skipped line " + lines.number() + ": " + Remarks.quote(text));
      text = lines.next();
    }
    ended = text == null;
    if (ended && skip.length > 0 && skip[skip.length - 1] > lines.number()) {
      remarks.warnf(
          "{skip} names line %d, but the last is %d", skip[skip.length - 1], lines.number());
    }
    return text;
  }

  private List<NumberedLine> head(boolean lookAhead, int header) throws IOException {
    List<NumberedLine> head = new ArrayList<>();
    long characters = 0;
    for (String text = nextLine(); text != null; text = nextLine()) {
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

  private @Nullable NumberedLine take() throws IOException {
    if (!ahead.isEmpty()) {
      return ahead.remove();
    }
    String text = nextLine();
    return text == null ? null : new NumberedLine(lines.number(), text);
  }

  /** Adds the lines that a quoted cell runs on to, and leaves the record in the cells. */
  private NumberedLine joined(NumberedLine first, char separator) throws IOException {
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
      NumberedLine record = joined(first, separator);
      line = record.number();
      if (repeatsHeader(record)) {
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
