package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The names of columns and series. */
final class Names {
  private Names() {}

  /** Removes the apostrophe that keeps a spreadsheet from running a name as a formula. */
  static String unguarded(String name) {
    return name.matches("(?s)'\\s*[=+\\-@].*") ? name.substring(1) : name;
  }

  /** Numbers the repeats of a name, avoiding every name that is in use. */
  static List<String> distinct(List<String> names, Remarks remarks) {
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> seen = new HashMap<>();
    List<String> result = new ArrayList<>();
    List<String> renamed = new ArrayList<>();
    for (String name : names) {
      String unique = name;
      if (seen.putIfAbsent(name, 1) != null) {
        do {
          unique = name + "_" + seen.merge(name, 1, Integer::sum);
        } while (!taken.add(unique));
        renamed.add(unique);
      }
      result.add(unique);
    }
    if (!renamed.isEmpty()) {
      remarks.note("repeated names became " + Remarks.list(renamed));
    }
    return List.copyOf(result);
  }

  /** Finds columns by name or by position. An option's value may list several, with commas. */
  static List<Integer> find(
      List<String> names, List<String> given, String option, Remarks remarks) {
    Set<Integer> found = new LinkedHashSet<>();
    for (String value : given) {
      for (String part : names.contains(value) ? new String[] {value} : value.split(",", -1)) {
        found.add(find(names, part.strip(), option, remarks));
      }
    }
    return List.copyOf(found);
  }

  static int find(List<String> names, String name, String option, Remarks remarks) {
    if (names.contains(name)) {
      return names.indexOf(name);
    }
    List<String> alike = names.stream().filter(name::equalsIgnoreCase).toList();
    if (alike.size() == 1) {
      return names.indexOf(alike.get(0));
    }
    if (name.matches("[1-9]\\d{0,6}") && Integer.parseInt(name) <= names.size()) {
      return Integer.parseInt(name) - 1;
    }
    throw remarks.error(
        remarks.format(
            "{" + option + "} names %s, but there are only %s",
            Remarks.quote(name),
            Remarks.list(names)));
  }
}
