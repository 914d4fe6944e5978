package fastlssm.data.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The cells of one record, trimmed and unquoted, as ranges of one array that is used again. */
final class Fields {
  char[] chars = new char[0];
  int[] from = new int[8];
  int[] to = new int[8];
  int count;

  /** Whether the record ends inside quotes. */
  boolean open;

  static Fields of(String record, char separator) {
    Fields cells = new Fields();
    cells.split(record, separator);
    return cells;
  }

  /** Splits a record. A space as the separator stands for any run of blanks. */
  void split(String record, char separator) {
    int end = record.length();
    if (chars.length < end) {
      chars = new char[end + end / 4];
    }
    char[] text = chars;
    record.getChars(0, end, text, 0);
    boolean runs = separator == ' ';
    count = 0;
    open = false;
    for (int at = 0; at <= end; at++) {
      int stop = at;
      while (stop != end && plain(text[stop]) && text[stop] != separator) {
        stop++;
      }
      if (!runs && (stop == end || text[stop] == separator)) {
        add(at, stop);
        at = stop;
      } else {
        at = general(at, end, separator);
      }
    }
  }

  /** Returns whether a character needs neither trimming nor unquoting. */
  private static boolean plain(char c) {
    return c > '"' && c <= '~';
  }

  /** Takes a cell that may have blanks and quotes, and returns where it ends. */
  private int general(int first, int end, char separator) {
    char[] text = chars;
    boolean runs = separator == ' ';
    int at = first;
    while (at < end && blank(text[at]) && (runs || text[at] != separator)) {
      at++;
    }
    if (runs && at == end) {
      return end;
    }
    int start = at;
    int stop = at;
    if (at + 1 < end && text[at] == '=' && text[at + 1] == '"') {
      at++;
    }
    if (at < end && text[at] == '"') {
      open = true;
      for (at++; at < end && open; at++) {
        if (text[at] != '"' || (at + 1 < end && text[at + 1] == '"')) {
          text[stop++] = text[at];
          at += text[at] == '"' ? 1 : 0;
        } else {
          open = false;
        }
      }
    }
    while (at < end && text[at] != separator && !(runs && text[at] == '\t')) {
      text[stop++] = text[at++];
    }
    addTrimmed(start, stop);
    return at;
  }

  private void addTrimmed(int start, int stop) {
    while (stop > start && blank(chars[stop - 1])) {
      stop--;
    }
    while (start < stop && blank(chars[start])) {
      start++;
    }
    add(start, stop);
  }

  private void add(int start, int stop) {
    if (count == from.length) {
      from = Arrays.copyOf(from, 2 * count);
      to = Arrays.copyOf(to, 2 * count);
    }
    from[count] = start;
    to[count++] = stop;
  }

  private static boolean blank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  boolean empty(int column) {
    return column >= count || from[column] == to[column];
  }

  String text(int column) {
    return empty(column) ? "" : new String(chars, from[column], to[column] - from[column]);
  }

  int filled() {
    int filled = 0;
    for (int j = 0; j < count; j++) {
      filled += empty(j) ? 0 : 1;
    }
    return filled;
  }

  List<String> texts() {
    return IntStream.range(0, count).mapToObj(this::text).toList();
  }
}
