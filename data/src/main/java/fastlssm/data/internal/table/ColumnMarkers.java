package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of the option "missing", sorted by where they hold. {@code COL=} confines the markers
 * after it to one column, up to the next such prefix or the end of the value.
 *
 * @param common the lists of markers for all columns
 * @param own the lists of markers for single columns, by the column's index
 */
record ColumnMarkers(List<String> common, Map<Integer, List<String>> own) {
  /** Before the names are known, what follows an equals sign may be a gap in any column. */
  static ColumnMarkers anywhere(List<String> values) {
    List<String> common = new ArrayList<>(values);
    values.stream()
        .filter(value -> value.indexOf('=') > 0)
        .forEach(value -> common.add(value.replaceAll("(^|(?<=,))[^,=]+=", "")));
    return new ColumnMarkers(common, Map.of());
  }

  static ColumnMarkers of(ReadOptions options, List<String> names, Remarks remarks) {
    ColumnMarkers sorted = new ColumnMarkers(new ArrayList<>(), new HashMap<>());
    for (String value : options.missing) {
      List<String> target = sorted.common;
      int start = 0;
      int at = 0;
      do {
        int sign = value.indexOf('=', at);
        int column = -1;
        for (; sign > 0; sign = value.indexOf('=', sign + 1)) {
          column = index(names, value.substring(at, sign).strip());
          if (column >= 0) {
            break;
          }
        }
        if (column >= 0) {
          if (at > start) {
            target.add(value.substring(start, at - 1));
          }
          target = sorted.own.computeIfAbsent(column, unused -> new ArrayList<>());
          start = sign + 1;
          at = start;
        } else if (value.substring(at).matches("\\p{L}[^,=]*=.+")) {
          remarks.warnf(
              "%s in {missing} names no column among %s, so all of it is a marker",
              Remarks.quote(value.substring(at)), Remarks.list(names));
        }
        at = value.indexOf(',', at) + 1;
      } while (at > 0 && options.commandLine);
      target.add(value.substring(start));
    }
    return sorted;
  }

  private static int index(List<String> names, String name) {
    List<String> alike = names.stream().filter(name::equalsIgnoreCase).toList();
    if (!alike.isEmpty()) {
      return names.indexOf(alike.size() == 1 ? alike.get(0) : name);
    }
    boolean position = name.matches("[1-9]\\d{0,6}") && Integer.parseInt(name) <= names.size();
    return position ? Integer.parseInt(name) - 1 : -1;
  }
}
