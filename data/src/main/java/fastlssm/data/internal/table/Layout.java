package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table lies in its file, as told from the first records.
 *
 * @param separator the separator of cells
 * @param header the index of the header among the records, or -1
 * @param body the index of the first record of data
 * @param width the usual number of cells in a record of data
 * @param time the first column of dates, or -1
 */
record Layout(char separator, int header, int body, int width, int time) {
  /** A line, or several that quotes hold together. */
  record NumberedLine(int number, String text) {
    boolean comment() {
      return text.startsWith("// ") || (text.startsWith("#") && !ERROR.matcher(text).lookingAt());
    }
  }

  private static final Pattern DECLARED = Pattern.compile("\"?sep=.\"?");

  /** What a spreadsheet writes in a cell that it cannot compute or show. */
  private static final Pattern ERROR = Pattern.compile("#(N/?A\\b|NV\\b|[A-Z/0]+[!?]|#+[,;\\t])");

  private static final int TAIL = 40;

  /** Returns whether a cell holds a number or a time. */
  static boolean value(String text) {
    return NumberParser.numeric(Marks.bare(text)) || Dates.date(text) || Dates.clock(text);
  }

  /** Returns the separator that yields the most numbers and times. */
  static char separator(List<NumberedLine> lines) {
    if (DECLARED.matcher(lines.get(0).text()).matches()) {
      return lines.get(0).text().replace("\"", "").charAt(4);
    }
    char best = ',';
    long most = 0;
    for (char candidate : "\t;,| ".toCharArray()) {
      if (candidate != ' ' && lines.stream().allMatch(line -> line.text().indexOf(candidate) < 0)) {
        continue;
      }
      long values = 0;
      long cells = 0;
      for (Fields row : tail(lines, candidate)) {
        if (row.count > 1) {
          values +=
              row.texts().stream()
                  .filter(t -> !t.endsWith(",") && value(t))
                  .mapToLong(Layout::weight)
                  .sum();
          cells += row.count;
        }
      }
      // Blanks also stand between a date and its time, so they seldom are the separator. They win
      // only against a comma, which may be a decimal mark.
      if (values > most && (candidate != ' ' || (best == ',' && 2 * values > cells))) {
        most = values;
        best = candidate;
      }
    }
    return best;
  }

  /** A date that holds several blanks counts as much as the values that they would cut from it. */
  private static long weight(String value) {
    long blanks = value.chars().filter(c -> c == ' ').count();
    return blanks > 1 && Dates.date(value) ? blanks : 1;
  }

  private static List<Fields> tail(List<NumberedLine> lines, char separator) {
    List<Fields> rows = new ArrayList<>();
    for (int i = lines.size() - 1; i >= 0 && rows.size() < TAIL; i--) {
      Fields row = Fields.of(lines.get(i).text(), separator);
      if (!lines.get(i).comment() && row.texts().stream().anyMatch(Layout::value)) {
        rows.add(row);
      }
    }
    return rows;
  }

  static Layout of(
      List<NumberedLine> lines,
      char separator,
      @Nullable Integer given,
      NumberParser numbers,
      Remarks remarks) {
    List<Fields> tail = tail(lines, separator);
    if (tail.isEmpty()) {
      throw remarks.errorf("found no rows of numbers; check {separator} and {encoding}");
    }
    int width = (int) Steps.commonest(tail.stream().mapToLong(row -> row.count).toArray());
    BodyShape shape = new BodyShape(tail, width, numbers);
    int first = 0;
    int header = -1;
    if (given != null) {
      while (first < lines.size() && lines.get(first).number() <= given) {
        header = first++;
      }
      if (given != 0 && (header < 0 || lines.get(header).number() != given)) {
        throw remarks.errorf("{header} %d is not a line with names on it", given);
      }
    } else {
      while (first < lines.size()
          && (lines.get(first).comment() || !shape.data(row(lines, first, separator)))) {
        first++;
      }
      header = header(lines, first, separator, width);
      if (header < 0 && first > 0 && !lines.get(first - 1).comment()) {
        Fields above = row(lines, first - 1, separator);
        if (above.filled() > 1 || first == 1) {
          throw remarks.error(
              lines.get(first - 1).number(),
              remarks.format(
                  "has %s, but the rows below have %d; check {separator} and {header} (0 for none),"
                      + " or give {skip=%d} if it is a title",
                  Remarks.count(above.count, "cell"), width, lines.get(first - 1).number()));
        }
      }
    }
    int body = header < 0 ? first : header + 1;
    while (header >= 0 && body < lines.size()) {
      Fields row = row(lines, body, separator);
      boolean near = body <= header + 3 || lines.get(body).comment();
      boolean level = body == header + 1 && shape.identifies(row, row(lines, header, separator));
      if (!level && !(near && shape.units(row)) && !shape.annotation(row, near)) {
        break;
      }
      body++;
    }
    return new Layout(separator, header, body, width, shape.time);
  }

  private static Fields row(List<NumberedLine> lines, int index, char separator) {
    return Fields.of(lines.get(index).text(), separator);
  }

  /** Splits a header, which may stand behind a comment sign. */
  static Fields names(NumberedLine line, char separator) {
    return Fields.of(line.text().replaceFirst("^#+ *(?=[^,;\\t| ])", ""), separator);
  }

  /** Picks the line above the data with the most distinct names, a time's name counting extra. */
  private static int header(List<NumberedLine> lines, int first, char separator, int width) {
    int best = -1;
    double most = 0;
    for (int i = first - 1; i >= 0; i--) {
      Fields row = names(lines.get(i), separator);
      boolean fits = row.count >= width || (row.count == width - 1 && row.count > 1);
      if (best >= 0
          && (!fits || lines.get(i).number() + 1 < lines.get(i + 1).number())
          && most >= 1) {
        break;
      }
      List<String> names = row.texts().stream().filter(name -> !name.isEmpty()).toList();
      // A sign that is a cell of its own heads a column of row numbers.
      boolean comment =
          lines.get(i).comment() && !(row.text(0).equals("#") && names.size() == width);
      // Annotations behind comment signs are full rows too, but the names are below them.
      if (most >= 0.5
          && !lines.get(best).comment()
          && comment
          && (names.stream().noneMatch(TimeNames::any)
              || names.stream().distinct().count() < names.size())) {
        continue;
      }
      double score = Math.min(width, names.size()) / (double) width;
      score -= row.count == width ? 0 : 0.3;
      score -= comment ? 0.2 : 0;
      score -= names.stream().anyMatch(name -> name.endsWith(":")) ? 0.5 : 0;
      // A row with nothing but the time's name leaves the series' names to the rows above it.
      boolean alone =
          names.size() == 1 && width > 1 && i > 0 && row(lines, i - 1, separator).count == width;
      // A line such as "Release date,2024-01-31" is an attribute.
      boolean attribute = names.stream().anyMatch(t -> !NumberParser.numeric(t) && Dates.date(t));
      score += !alone && !attribute && names.stream().anyMatch(TimeNames::any) ? 0.6 : 0;
      if (fits && score >= most && score > 0) {
        most = score;
        best = i;
      }
    }
    return best;
  }

  /** Which columns hold numbers or times in the body. */
  private static final class BodyShape {
    private final List<Integer> columns = new ArrayList<>();
    private final int width;
    private final NumberParser numbers;
    private boolean keyed;

    /** The first column of dates, or -1. */
    private final int time;

    BodyShape(List<Fields> tail, int width, NumberParser numbers) {
      this.width = width;
      this.numbers = numbers;
      List<Fields> last = tail.stream().filter(row -> row.count == width).limit(3).toList();
      time =
          IntStream.range(0, width)
              .filter(j -> 2 * last.stream().filter(row -> dated(row, j)).count() > last.size())
              .findFirst()
              .orElse(-1);
      for (int j = 0; j < width; j++) {
        int values = 0;
        int filled = 0;
        for (Fields row : tail) {
          values += value(row.text(j)) ? 1 : 0;
          filled += numbers.gap(row.text(j)) ? 0 : 1;
        }
        if (values > 0 && 2 * values >= filled) {
          keyed |=
              columns.isEmpty() && filled >= tail.size() - 1 && Dates.date(tail.get(0).text(j));
          columns.add(j);
        }
      }
    }

    /** Only in the first column is a plain number taken for a date or a year. */
    private static boolean dated(Fields row, int column) {
      String text = row.text(column);
      return column == 0
          ? Dates.date(text) || TimeHeadings.year(text)
          : !NumberParser.numeric(text) && Dates.date(text);
    }

    /** Returns whether a row without a time holds IDs that tell apart a header's repeated names. */
    boolean identifies(Fields row, Fields names) {
      return time >= 0
          && row.empty(time)
          && names.texts().stream().filter(name -> !name.isEmpty()).distinct().count()
              < names.filled()
          && row.texts().stream().allMatch(text -> text.matches("\\d*"));
    }

    private long values(Fields row) {
      return columns.stream().filter(j -> value(row.text(j))).count();
    }

    private long words(Fields row) {
      return columns.stream().map(row::text).filter(t -> !numbers.gap(t) && !value(t)).count();
    }

    boolean data(Fields row) {
      if (columns.isEmpty() || row.count < width) {
        return false;
      }
      String first = row.text(columns.get(0));
      boolean starts = keyed ? Dates.date(first) : value(first) || numbers.gap(first);
      // pandas heads unnamed columns with an empty cell and 0, 1, 2, ..., which is not a row of
      // data.
      boolean counting =
          row.empty(0)
              && width > 2
              && IntStream.range(1, width).allMatch(j -> row.text(j).equals("" + (j - 1)));
      boolean labelled =
          time >= 0
              ? annotation(row, true)
              : !value(row.text(0)) && columns.stream().allMatch(j -> j > 0 && dated(row, j));
      return starts && !counting && !labelled && values(row) > words(row);
    }

    /**
     * Returns whether a row holds formats, codes or attributes. It has a label where the time
     * should be, or no value at all. Without dates, only a colon makes a label sure.
     */
    boolean annotation(Fields row, boolean near) {
      if (time < 0) {
        int first = IntStream.range(0, width).filter(j -> !row.empty(j)).findFirst().orElse(0);
        return near && columns.contains(first) && row.text(first).matches("\\p{L}\\D*:");
      }
      String label = row.text(time);
      if (value(label)) {
        return false;
      }
      return (!numbers.gap(label) && label.matches("\\p{L}\\D*"))
          || (values(row) == 0 && words(row) > 1);
    }

    boolean units(Fields row) {
      if (columns.isEmpty()) {
        return false;
      }
      String first = row.text(columns.get(0));
      boolean digits = !first.isEmpty() && Character.isDigit(first.charAt(0));
      boolean formats = values(row) == 0 && words(row) == columns.size() && words(row) > 1;
      return formats || (!digits && (words(row) > 2 * values(row) || (keyed && values(row) == 0)));
    }
  }
}
