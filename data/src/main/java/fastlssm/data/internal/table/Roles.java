package fastlssm.data.internal.table;

import fastlssm.data.internal.table.RowReader.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Decides what each column is for. A column of numbers is a reading unless both its name and its
 * values say otherwise. Where only one of them does, it stays a series, with a note.
 */
final class Roles {
  private enum Role {
    TIME(""),
    KEY(""),
    READING(""),
    DOUBTFUL(""),
    UNUSED(""),
    TEXT(""),
    COUNTER("counters"),
    ID("identifiers"),
    ATTRIBUTE("constant attributes"),
    DATE_PART("parts of the time"),
    FLAG("flags"),
    BESIDE_VALUES("beside the values");

    /** What a note calls such columns; empty for those that no option need bring back. */
    private final String plural;

    Role(String plural) {
      this.plural = plural;
    }
  }

  /** Fewer rows than this may look like a count or a constant by chance. */
  private static final int TELLING = 10;

  private final ParsedTable table;
  private final LongForm form;
  private final List<Heading> headings = new ArrayList<>();
  private final Set<String> subjects = new HashSet<>();
  private final Set<String> repeated = new HashSet<>();
  private final Role[] roles;

  /** Unless {@code judged}, every column of numbers is a reading, as when the user names them. */
  Roles(ParsedTable table, LongForm form, boolean judged) {
    this.table = table;
    this.form = form;
    roles = new Role[table.names().size()];
    boolean[] named = table.reader.records.named;
    boolean headed = IntStream.range(0, named.length).anyMatch(j -> named[j]);
    for (int j = 0; j < roles.length; j++) {
      roles[j] = form.keys().contains(j) ? Role.KEY : byKind(table.kind(j), named[j] || !headed);
    }
    if (judged && headed) {
      readHeadings();
      Set<String> needed = needed();
      columns(Role.READING::equals).stream()
          .filter(j -> !needed.contains(table.names().get(j)))
          .forEach(j -> roles[j] = judge(j));
      if (readings().isEmpty()) {
        columns(role -> !role.plural.isEmpty()).forEach(j -> roles[j] = Role.DOUBTFUL);
      }
    }
    if (table.options.value.isEmpty()) {
      preferValues(judged);
    }
  }

  private static Role byKind(Kind kind, boolean named) {
    return switch (kind) {
      case TIME -> Role.TIME;
      case NUMBER -> Role.READING;
      case TEXT -> Role.TEXT;
      case EMPTY -> named ? Role.READING : Role.UNUSED;
      case IGNORED -> Role.UNUSED;
    };
  }

  /** Returns the needed series' names, and each ending that may be a column's in long form. */
  private Set<String> needed() {
    Set<String> needed = new HashSet<>();
    for (String name : table.options.needed) {
      int start = 0;
      do {
        needed.add(name.substring(start));
        start = name.indexOf(':', start) + 1;
      } while (start > 0);
    }
    return needed;
  }

  private void readHeadings() {
    Set<String> seen = new HashSet<>();
    for (String name : table.names()) {
      // A repeated name has been given a number.
      String first = name.replaceFirst("_\\d+$", "");
      Heading heading = Heading.of(seen.contains(first) ? first : name);
      if (seen.contains(first)) {
        repeated.add(heading.text());
      }
      seen.add(name);
      headings.add(heading);
      subjects.add(heading.text());
    }
  }

  private Role judge(int j) {
    Heading name = headings.get(j);
    if (DateParts.repeatsTime(table, j, name)) {
      return Role.DATE_PART;
    }
    boolean counter =
        name.counter() || (j == 0 && (!table.reader.records.named[j] || numbersRows()));
    boolean flag = name.check() || name.flag() || prefixed(j);
    if (!counter && !flag && !name.tellsApart() && lively(j)) {
      return Role.READING;
    }
    Behaviour values = Behaviour.of(table, form, j);
    boolean empty = table.kind(j) == Kind.EMPTY;
    if ((counter || name.id()) && values.counts()) {
      return Role.COUNTER;
    }
    if (flag && flag(j, values, empty)) {
      return Role.FLAG;
    }
    // A bare ID that varies may be Idaho or Indonesia.
    boolean surely = name.id() && (j == 0 || !table.names().get(j).equals("ID"));
    if (values.whole() && (surely || ((name.id() || name.key()) && values.fixed()))) {
      return Role.ID;
    }
    // ALTI is a station's altitude in whole metres, but an altimeter's reading has decimals.
    boolean place = name.coordinate() || (name.text().equals("alti") && values.whole());
    if ((place && values.fixed()) || (name.code() && attribute(name, values))) {
      return Role.ATTRIBUTE;
    }
    boolean odd = values.pairs() >= TELLING && (values.counts() || values.changes() == 0);
    boolean suspect =
        name.coordinate() || (((flag && !name.letters()) || name.tellsApart()) && values.codes());
    return !empty && (odd || suspect) ? Role.DOUBTFUL : Role.READING;
  }

  /** A method may change now and then. A weather code is a reading, even if it never does. */
  private static boolean attribute(Heading name, Behaviour values) {
    return name.text().matches(".*(version|method|source).*")
        ? values.steady()
        : values.fixed() && !name.words().contains("weather");
  }

  /**
   * Returns whether the first column stands before the time and runs from 0 or 1 to the last row.
   */
  private boolean numbersRows() {
    Column cells = table.cells[0];
    return table.rows() > TELLING
        && !table.times.name.isEmpty()
        && (cells.least == 0 || cells.least == 1)
        && cells.most - cells.least == table.rows() - 1;
  }

  /** Returns whether the first rows already rule out a constant and a count. */
  private boolean lively(int j) {
    int[] rows = form.rows().get(0);
    int moves = 0;
    for (int i = 1; i < Math.min(rows.length, 100) && moves < 3; i++) {
      double step = Math.abs(table.number(rows[i], j) - table.number(rows[i - 1], j));
      moves += step > 0 && step != 1 ? 1 : 0;
    }
    return moves == 3;
  }

  private boolean flag(int j, Behaviour values, boolean empty) {
    Heading name = headings.get(j);
    Column cells = table.cells[j];
    // The flag of a daily mean is the share of good readings in it.
    boolean share = cells.most <= 1 && name.words().size() > 1;
    if (name.check() && name.words().size() > 1) {
      return values.codes() || share || (values.whole() && values.steady());
    }
    if (prefixed(j) || described(j)) {
      return values.codes();
    }
    // Q, or a bare IND, is as likely a discharge or a country.
    if (name.letters() || table.names().get(j).equals("IND")) {
      return false;
    }
    boolean bare = name.check() || name.subject().isEmpty();
    boolean sure = name.text().matches("flags?|\\P{IsLatin}+");
    return empty
        || (bare && values.codes() && (sure || values.steady() || repeated.contains(name.text())));
  }

  /** Returns whether a name is the one before it behind a Q, as QRR follows RR. */
  private boolean prefixed(int j) {
    return j > 0 && headings.get(j).text().equals("q" + headings.get(j - 1).text());
  }

  /** Returns whether a flag's name refers to another column, as "Temp Flag" does to "Temp". */
  private boolean described(int j) {
    Heading name = headings.get(j);
    List<String> subject = name.subject();
    // A final F is as likely Fahrenheit, or "filled".
    if (!name.flag() || subject.isEmpty() || name.words().contains("f")) {
      return false;
    }
    return subjects.contains(String.join(" ", subject))
        || (j > 0
            && !headings.get(j - 1).flag()
            && !name.words().contains("q")
            && headings.get(j - 1).words().containsAll(subject));
  }

  /** In long form, a column called "value" holds all the readings. */
  private void preferValues(boolean judged) {
    String pattern = judged ? "(?i)(obs)?_?value" : "(?i)value";
    List<Integer> all = readings();
    if (all.stream().noneMatch(j -> table.names().get(j).matches(pattern))) {
      return;
    }
    for (int j : all) {
      boolean aside =
          !form.keys().isEmpty()
              || (judged && table.names().get(j).equals("result") && table.kind(j) == Kind.EMPTY);
      if (aside && !table.names().get(j).matches(pattern)) {
        roles[j] = Role.BESIDE_VALUES;
      }
    }
  }

  /** Returns the columns of readings. */
  List<Integer> readings() {
    return columns(role -> role == Role.READING || role == Role.DOUBTFUL);
  }

  private List<Integer> columns(Predicate<Role> test) {
    return IntStream.range(0, roles.length).filter(j -> test.test(roles[j])).boxed().toList();
  }

  private String list(Role role) {
    return Remarks.list(columns(role::equals).stream().map(table.names()::get).toList());
  }

  /** Remarks on the columns that are left out, and on those that perhaps should be. */
  void report() {
    Remarks remarks = table.remarks;
    for (int j : columns(Role.TEXT::equals)) {
      List<String> words = table.cells[j].words;
      if (words.size() > 2 && words.stream().allMatch(Roles::decorated)) {
        remarks.warnf(
            "column %s is text such as %s; remove the units to read it as numbers",
            Remarks.quote(table.names().get(j)), Remarks.quote(words.get(0)));
      }
    }
    if (!list(Role.TEXT).isEmpty()) {
      remarks.note("skipped text: " + list(Role.TEXT));
    }
    List<String> parts = new ArrayList<>();
    for (Role role : Role.values()) {
      if (!role.plural.isEmpty() && !list(role).isEmpty()) {
        parts.add(role.plural + ": " + list(role));
      }
    }
    if (!parts.isEmpty()) {
      remarks.note(
          remarks.format(
              "skipped %s; {columns} keeps any that it names", String.join("; ", parts)));
    }
    if (!list(Role.DOUBTFUL).isEmpty()) {
      remarks.note(
          remarks.format(
              "kept as series, though they may be no readings: %s; {columns} chooses the series",
              list(Role.DOUBTFUL)));
    }
  }

  private static boolean decorated(String word) {
    return word.matches("[-(\\p{Sc} ]*\\d[\\d.,]* ?\\D{0,6}");
  }
}
