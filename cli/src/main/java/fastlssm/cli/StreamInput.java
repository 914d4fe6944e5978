package fastlssm.cli;

import fastlssm.data.Note;
import fastlssm.data.internal.table.RowReader;
import fastlssm.data.internal.table.RowReader.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The series of a live table, which its first row settles, and their readings row by row. */
final class StreamInput {
  private final String name;
  private final RowReader rows;
  private final Terminal terminal;
  private final List<Integer> columns = new ArrayList<>();
  private final Set<Integer> reported = new HashSet<>();
  private int notes;
  private String time = "";
  private boolean repeated;

  /** A column that is empty in the first row is a series, unless a saved state lacks it. */
  StreamInput(String name, RowReader rows, @Nullable List<String> known, Terminal terminal) {
    this.name = name;
    this.rows = rows;
    this.terminal = terminal;
    for (int j = 0; j < rows.names().size(); j++) {
      String column = rows.names().get(j);
      if (rows.kind(j) == Kind.NUMBER
          || (rows.kind(j) == Kind.EMPTY && (known == null || known.contains(column)))) {
        columns.add(j);
      } else if (rows.kind(j) == Kind.TEXT) {
        terminal.note("left out '" + column + "', which holds text");
      }
    }
    if (columns.isEmpty()) {
      throw new IllegalArgumentException(name + " has no column of numbers");
    }
  }

  List<String> series() {
    return columns.stream().map(rows.names()::get).toList();
  }

  /** Waits for a row, and returns whether there is one. */
  boolean next() throws IOException {
    boolean more = rows.next();
    List<Note> all = rows.notes();
    TableOptions.print(all.subList(notes, all.size()), terminal);
    notes = all.size();
    if (more) {
      checkKinds();
      if (!repeated && !time.isEmpty() && time.equals(rows.time())) {
        repeated = true;
        terminal.warning(
            "line " + rows.line() + " repeats a time; each row is still a step of its own");
      }
      time = rows.time();
    }
    return more;
  }

  private void checkKinds() {
    for (int j = 0; j < rows.names().size(); j++) {
      boolean series = Collections.binarySearch(columns, j) >= 0;
      if (rows.kind(j) == (series ? Kind.TEXT : Kind.NUMBER) && reported.add(j)) {
        String place = name + ", line " + rows.line() + ", column '" + rows.names().get(j) + "'";
        if (!series) {
          throw new IllegalArgumentException(place + ": the saved state has no such series");
        }
        terminal.warning(
            place + ": it holds text, so all of it counts as gaps; see --columns and --missing");
      }
    }
  }

  double[] readings() {
    return columns.stream().mapToDouble(rows::number).toArray();
  }
}
