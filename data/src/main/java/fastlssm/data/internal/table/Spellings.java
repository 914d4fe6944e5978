package fastlssm.data.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds labels of a long table that differ only in case, blanks or the coding of accents. */
final class Spellings {
  private Spellings() {}

  /** Joins the series of such labels under the commonest spelling, unless they share a time. */
  static LongForm merge(ParsedTable table, LongForm form) {
    List<List<Integer>> sets = alike(table, form);
    if (sets.size() == form.labels().size()) {
      return form;
    }
    List<String> labels = new ArrayList<>();
    List<int[]> rows = new ArrayList<>();
    int[] groups = new int[table.rows()];
    for (List<Integer> set : sets) {
      int[] joined =
          set.stream().flatMapToInt(g -> IntStream.of(form.rows().get(g))).sorted().toArray();
      IntStream.of(joined).forEach(row -> groups[row] = rows.size());
      rows.add(joined);
      int commonest =
          set.stream().max(Comparator.comparingInt(g -> form.rows().get(g).length)).orElseThrow();
      labels.add(form.labels().get(commonest));
      if (set.size() > 1) {
        table.remarks.warnf(
            "%s are read as one label in several spellings; {series} keeps them apart",
            list(form, set));
      }
    }
    return new LongForm(form.keys(), labels, rows, groups);
  }

  /** Warns of the labels that {@link #merge} would join. */
  static void warn(ParsedTable table, LongForm form) {
    for (List<Integer> set : alike(table, form)) {
      if (set.size() > 1) {
        table.remarks.warnf(
            "%s may be one label in several spellings; they are joined only if no option names"
                + " the series or their columns",
            list(form, set));
      }
    }
  }

  private static String list(LongForm form, List<Integer> set) {
    return Remarks.list(set.stream().map(form.labels()::get).toList());
  }

  private static List<List<Integer>> alike(ParsedTable table, LongForm form) {
    Map<String, List<Integer>> byKey = new LinkedHashMap<>();
    for (int group = 0; group < form.labels().size(); group++) {
      String composed = Normalizer.normalize(form.labels().get(group), Normalizer.Form.NFC);
      String key = composed.toUpperCase(Locale.ROOT).replaceAll("\\h+", " ");
      byKey.computeIfAbsent(key, unused -> new ArrayList<>()).add(group);
    }
    List<List<Integer>> sets = new ArrayList<>();
    for (List<Integer> set : byKey.values()) {
      if (set.size() == 1 || !overlap(table, form, set)) {
        sets.add(set);
      } else {
        set.forEach(group -> sets.add(List.of(group)));
      }
    }
    sets.sort(Comparator.comparing(set -> set.get(0)));
    return sets;
  }

  private static boolean overlap(ParsedTable table, LongForm form, List<Integer> set) {
    Set<Long> times = new HashSet<>();
    for (int group : set) {
      List<Long> own =
          IntStream.of(form.rows().get(group)).mapToObj(row -> table.ticks[row]).toList();
      if (own.stream().anyMatch(times::contains)) {
        return true;
      }
      times.addAll(own);
    }
    return false;
  }
}
