package fastlssm.data.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads cells as numbers: the decimal mark, thousands separators and markers of a gap. */
final class NumberParser {
  /** Stands for a cell that is neither a finite number nor a gap. */
  static final double NOT_A_NUMBER = Double.POSITIVE_INFINITY;

  private static final Set<String> GAPS =
      Set.of(
          "", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "(null)", "none",
          "nil", "missing", "m", "-", "--", "---", "\u2013", "\u2014", ".", "..", "...", "?", "\\n",
          "nat", "#nv");
  private static final Pattern LOOSE =
      Pattern.compile("[-+\u2212\u2013]?[.,]?\\d[\\d.,'\u2019\\h]*+([eE][-+]?\\d+)?");
  private static final Pattern POINT = spelling("\\.", ",");
  private static final Pattern COMMA = spelling(",", ".");
  private static final Pattern GROUPING = Pattern.compile("[^-+\\d.eE]");
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final Set<String> markers = new HashSet<>(GAPS);
  private final ReadOptions options;
  private final Remarks remarks;
  private double[] codes = {};

  /** The decimal mark, or 0 until a number shows it. */
  private char mark;

  private boolean pointIsUsual;

  NumberParser(ReadOptions options, Remarks remarks) {
    this.options = options;
    this.remarks = remarks;
    mark = options.decimal == null ? 0 : options.decimal;
    for (String marker : options.missing) {
      String text = marker.strip();
      markers.add(text.toLowerCase(Locale.ROOT));
      if (POINT.matcher(text).matches() && text.indexOf(',') < 0) {
        codes = Arrays.copyOf(codes, codes.length + 1);
        codes[codes.length - 1] = Double.parseDouble(GROUPING.matcher(text).replaceAll(""));
      }
    }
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
    return markers.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Settles the decimal mark by the numbers that can be read in only one way. */
  void learn(List<String> sample, char separator) {
    if (mark != 0) {
      return;
    }
    int points = 0;
    int commas = 0;
    int whole = 0;
    for (String text : sample) {
      boolean point = POINT.matcher(ascii(text)).matches();
      boolean comma = COMMA.matcher(ascii(text)).matches();
      points += point && !comma ? 1 : 0;
      commas += comma && !point ? 1 : 0;
      whole += point && text.indexOf('.') < 0 ? 1 : 0;
    }
    if (points + commas > 0) {
      decide(commas > points ? ',' : '.');
    } else if (whole == 0 && separator != ';' && !sample.isEmpty()) {
      decide('.');
    }
    pointIsUsual = separator != ';';
  }

  private void decide(char decimal) {
    mark = decimal;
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
      value = general(cells.text(column));
    }
    for (double code : codes) {
      if (value == code) {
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

  private double general(String cell) {
    if (gap(cell)) {
      return Double.NaN;
    }
    String text = ascii(cell);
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
    String dotted = mark == ',' ? text.replace(".", "").replace(',', '.') : text;
    return finite(JavaDoubleParser.parseDouble(GROUPING.matcher(dotted).replaceAll("")));
  }

  private static double finite(double value) {
    return Double.isInfinite(value) ? NOT_A_NUMBER : value;
  }

  /** Says why a cell is not a number, and what would settle it. */
  String complaint(String text) {
    String cell = Remarks.quote(text);
    String advice = remarks.format("if it stands for a gap, give {missing=%s}", cell);
    if (infinite(text) || text.matches("[-+]?[\\d.]+[eE]\\+?\\d{3,}")) {
      return cell + " is infinite; " + advice;
    }
    if (numeric(text)) {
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
