package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of columns and series. */
public final class Names {
  /**
   * The places, marked #, where a spreadsheet could start a formula. One that splits on semicolons,
   * tabs or bars does not see a comma-separated cell's quotes, so it starts a cell after each of
   * them.
   */
  private static final String FORMULA =
      "(?:^#(?=[\\t\\r]|\\s*[=+\\-@])|(?<=[;|\\t\\r\\n])#(?=[\\s\"]*[=+\\-@]))";

  private static final Pattern BARE = Pattern.compile(FORMULA.replace("#", ""));
  private static final Pattern GUARDED = Pattern.compile(FORMULA.replace("#", "'"));
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d+)?");

  private Names() {}

  /** Puts an apostrophe before each part of a name that a spreadsheet could run as a formula. */
  public static String guarded(String name) {
    return NUMBER.matcher(name).matches() ? name : BARE.matcher(name).replaceAll("'");
  }

  /** Removes the apostrophes that {@link #guarded} adds. */
  static String unguarded(String name) {
    return GUARDED.matcher(name).replaceAll("");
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

  /** Returns whether {@link #find} would find all the given columns. */
  static boolean known(List<String> names, List<String> given) {
    return given.stream()
        .flatMap(
            value -> names.contains(value) ? Stream.of(value) : Stream.of(value.split(",", -1)))
        .map(String::strip)
        .allMatch(name -> position(names, name) || names.stream().anyMatch(name::equalsIgnoreCase));
  }

  private static boolean position(List<String> names, String name) {
    return name.matches("[1-9]\\d{0,6}") && Integer.parseInt(name) <= names.size();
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
    if (position(names, name)) {
      return Integer.parseInt(name) - 1;
    }
    throw remarks.errorf(
        "{" + option + "} names %s, but there are only %s",
        Remarks.quote(name),
        Remarks.list(names));
  }
}
