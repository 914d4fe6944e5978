package fastlssm.data.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads cells as numbers: the decimal mark, thousands separators and markers of a gap. */
final class NumberParser {
  /** Stands for a cell that is neither a finite number nor a gap. */
  static final double NOT_A_NUMBER = Double.POSITIVE_INFINITY;

  private static final Pattern LOOSE =
      Pattern.compile("[-+\u2212\u2013]?[.,]?\\d[\\d.,'\u2019\\h]*+([eE][-+]?\\d+)?");
  private static final Pattern POINT = spelling("\\.", ",");
  private static final Pattern COMMA = spelling(",", ".");
  private static final Pattern GROUPING = Pattern.compile("[^-+\\d.eE]");
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** The markers that the user gives, in small letters, and the numbers among them. */
  @SuppressWarnings("ArrayRecordComponent") // Neither compared nor shared.
  private record Gaps(Set<String> words, double[] codes) {}

  private final ReadOptions options;
  private final Remarks remarks;
  private ColumnMarkers given;
  private Gaps common = new Gaps(Set.of(), new double[0]);

  /** The markers of each column; empty unless some column has its own. */
  private Gaps[] own = {};

  /** The decimal mark, or 0 until a number shows it. */
  private char mark;

  private boolean pointIsUsual;

  /** Whether a number has been taken for a gap. */
  private boolean dropped;

  /** Whether a number has had a mark. */
  private boolean marked;

  /** The columns whose first rows hold numbers. */
  final BitSet numeric = new BitSet();

  NumberParser(ReadOptions options, Remarks remarks) {
    this.options = options;
    this.remarks = remarks;
    mark = options.decimal == null ? 0 : options.decimal;
    given = ColumnMarkers.anywhere(options.missing);
    readMarkers();
  }

  /** Confines each marker that names a column to that column. */
  void name(List<String> names) {
    given = ColumnMarkers.of(options, names, remarks);
    readMarkers();
  }

  /** Returns the single markers in an option's values, as the decimal mark so far parts them. */
  List<String> markers(List<String> values) {
    List<String> split = Markers.split(values, options.commandLine, mark == ',');
    List<String> parted = Markers.split(values, options.commandLine, false);
    for (String marker : split) {
      if (numeric(marker) && !parted.contains(marker)) {
        remarks.note(
            Remarks.quote(marker)
                + " is one number, as the decimal mark is a comma; repeat the option to list two");
      }
    }
    return split;
  }

  private void readMarkers() {
    common = gaps(List.of());
    own = new Gaps[given.own().keySet().stream().mapToInt(j -> j + 1).max().orElse(0)];
    Arrays.fill(own, common);
    given.own().forEach((j, values) -> own[j] = gaps(values));
  }

  private Gaps gaps(List<String> further) {
    List<String> all = markers(Stream.concat(given.common().stream(), further.stream()).toList());
    Set<String> words = new HashSet<>();
    all.forEach(marker -> words.add(marker.toLowerCase(Locale.ROOT)));
    return new Gaps(words, all.stream().mapToDouble(this::code).filter(Double::isFinite).toArray());
  }

  private Gaps gaps(int column) {
    return column < own.length ? own[column] : common;
  }

  private double[] allCodes() {
    return Stream.concat(Stream.of(common), Stream.of(own))
        .flatMapToDouble(gaps -> Arrays.stream(gaps.codes()))
        .toArray();
  }

  /** Returns the number that a marker stands for, or NaN. A decimal point is always understood. */
  double code(String marker) {
    boolean comma = marker.indexOf(',') >= 0 && mark != '.' && COMMA.matcher(marker).matches();
    return comma || POINT.matcher(marker).matches() ? value(marker, comma) : Double.NaN;
  }

  private static Pattern spelling(String decimal, String group) {
    return Pattern.compile(
        "[-+]?(([1-9]\\d{0,2}([%2$s'\u2019\\h]\\d{3}){1,6}|\\d+)(%1$s\\d*)?|%1$s\\d+)([eE][-+]?\\d+)?"
            .formatted(decimal, group));
  }

  /** Returns whether text could be a number under some convention. */
  static boolean numeric(String text) {
    if (!LOOSE.matcher(text).matches()) {
      return false;
    }
    String ascii = ascii(text);
    return POINT.matcher(ascii).matches() || COMMA.matcher(ascii).matches();
  }

  static boolean infinite(String text) {
    return text.length() < 10 && text.matches("(?i)[-+]?(inf|infinity|\u221e)");
  }

  private static String ascii(String text) {
    return text.replace('\u2212', '-').replace('\u2013', '-');
  }

  boolean gap(String text) {
    return gap(text, Integer.MAX_VALUE);
  }

  boolean gap(String text, int column) {
    Set<String> words = gaps(column).words();
    return GapWords.gap(text)
        || (!words.isEmpty() && words.contains(text.toLowerCase(Locale.ROOT)));
  }

  /** Returns whether a cell is a marker such as {@code <0,5}, which shows a decimal comma. */
  boolean namedWithComma(String cell) {
    return cell.indexOf(',') >= 0
        && !options.missing.isEmpty()
        && !gap(cell)
        && Markers.split(
                ColumnMarkers.anywhere(options.missing).common(), options.commandLine, true)
            .contains(cell);
  }

  /** Settles the decimal mark by the cells that can be read in only one way. */
  void learn(List<String> sample, char separator) {
    if (mark != 0) {
      return;
    }
    int points = 0;
    int commas = 0;
    int whole = 0;
    for (String text : sample) {
      boolean point = POINT.matcher(ascii(text)).matches();
      boolean comma = COMMA.matcher(ascii(text)).matches() || namedWithComma(text);
      points += point && !comma ? 1 : 0;
      commas += comma && !point ? 1 : 0;
      whole += point && text.indexOf('.') < 0 ? 1 : 0;
    }
    if (points + commas > 0) {
      decide(commas > points ? ',' : '.');
    } else if (whole == 0 && separator != ';' && sample.stream().anyMatch(NumberParser::numeric)) {
      decide('.');
    }
    pointIsUsual = separator != ';';
  }

  private void decide(char decimal) {
    double[] earlier = allCodes();
    mark = decimal;
    readMarkers();
    if (dropped && !Arrays.equals(earlier, allCodes())) {
      throw remarks.errorf(
          "the decimal mark shows late, and changes what {missing} means; give {decimal}");
    }
    if (decimal == ',') {
      remarks.note("the decimal mark is a comma");
    }
  }

  /** Returns a cell's number, NaN for a gap, or {@link #NOT_A_NUMBER}. */
  double parse(Fields cells, int column) {
    if (cells.empty(column)) {
      return Double.NaN;
    }
    double value = simple(cells.chars, cells.from[column], cells.to[column]);
    if (Double.isNaN(value)) {
      value = general(cells.text(column), column);
    }
    for (double code : gaps(column).codes()) {
      if (value == code) {
        dropped = true;
        return Double.NaN;
      }
    }
    return value;
  }

  /** Reads a plain decimal without allocating, or returns NaN. */
  private double simple(char[] text, int from, int to) {
    boolean negative = text[from] == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int i = negative ? from + 1 : from; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == mark && point < 0) {
        point = count;
      } else {
        return Double.NaN;
      }
    }
    if (count > 15 && mark == '.') {
      return finite(JavaDoubleParser.parseDouble(text, from, to - from));
    }
    if (count == 0 || count > 15) {
      return Double.NaN;
    }
    // Both operands are exact, so the quotient is correctly rounded.
    return (negative ? -digits : digits) / TENS[point < 0 ? 0 : count - point];
  }

  private double general(String cell, int column) {
    if (mark == 0 && namedWithComma(cell)) {
      decide(',');
    }
    if (gap(cell, column)) {
      return Double.NaN;
    }
    String bare = numeric.get(column) ? Marks.bareAmongNumbers(cell) : Marks.bare(cell);
    if (bare.length() < cell.length() && !marked) {
      marked = true;
      remarks.warnf("numbers with a mark, such as %s, are read without it", Remarks.quote(cell));
    }
    String text = ascii(bare);
    boolean point = POINT.matcher(text).matches();
    boolean comma = mark != '.' && COMMA.matcher(text).matches();
    if (mark == 0 && point != comma) {
      decide(point ? '.' : ',');
    }
    if (mark == ',' ? !comma : !point) {
      return NOT_A_NUMBER;
    }
    if (mark == 0 && (text.indexOf(',') >= 0 || (text.indexOf('.') >= 0 && !pointIsUsual))) {
      return NOT_A_NUMBER;
    }
    if (text.indexOf(mark == ',' ? '.' : ',') >= 0) {
      remarks.once("groups", false, Remarks.quote(cell) + " is read with a thousands separator");
    }
    return value(text, mark == ',');
  }

  private static double value(String text, boolean decimalComma) {
    String dotted = decimalComma ? text.replace(".", "").replace(',', '.') : text;
    return finite(JavaDoubleParser.parseDouble(GROUPING.matcher(dotted).replaceAll("")));
  }

  private static double finite(double value) {
    return Double.isInfinite(value) ? NOT_A_NUMBER : value;
  }

  /** Says why a cell is not a number, and what would settle it. */
  String complaint(String text) {
    String cell = Remarks.quote(text);
    boolean list = Markers.split(List.of(text), options.commandLine, mark == ',').size() > 1;
    String marker = list ? Remarks.quote(text.replace(",", "\\,")) : cell;
    String advice = remarks.format("if it stands for a gap, give {missing=%s}", marker);
    if (infinite(text) || text.matches("[-+]?[\\d.]+[eE]\\+?\\d{3,}")) {
      return cell + " is infinite; " + advice;
    }
    if (numeric(Marks.bare(text))) {
      return cell
          + (mark == 0
              ? " may have a decimal mark or a thousands separator"
              : " does not fit the decimal mark '" + mark + "'")
          + remarks.format("; give {decimal} point or {decimal} comma");
    }
    return remarks.format(
        "%s is not a number; %s; else write it as a number, or leave the column out of "
            + (options.regression == null ? "{columns}" : "{covariates}"),
        cell,
        advice);
  }
}
