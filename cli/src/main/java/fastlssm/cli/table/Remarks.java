package fastlssm.cli.table;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the notes on one file, and words its errors. */
final class Remarks {
  final String file;
  private final Map<String, Note> notes = new LinkedHashMap<>();

  Remarks(String file) {
    this.file = file;
  }

  void note(String text) {
    once(text, false, text);
  }

  void warn(String text) {
    once(text, true, text);
  }

  /** Keeps only the first remark on a topic that may come up in every row. */
  void once(String topic, boolean warning, String text) {
    notes.putIfAbsent(topic, new Note(warning, text));
  }

  List<Note> all() {
    return List.copyOf(notes.values());
  }

  IllegalArgumentException error(String cause) {
    return new IllegalArgumentException(file + ": " + cause);
  }

  IllegalArgumentException error(int line, String cause) {
    return new IllegalArgumentException(file + ", line " + line + ": " + cause);
  }

  IllegalArgumentException error(int line, String column, String cause) {
    return new IllegalArgumentException(
        file + ", line " + line + ", column " + quote(column) + ": " + cause);
  }

  static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }

  static String list(List<String> names) {
    String first = String.join(", ", names.stream().limit(12).map(Remarks::quote).toList());
    return names.size() > 12 ? first + " and " + (names.size() - 12) + " more" : first;
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
