package fastlssm.cli.table;

import fastlssm.Panel;
import java.util.List;

/**
 * A file as it was understood.
 *
 * @param timeName the heading for the time column of results
 * @param panel the readings
 * @param notes what was understood, assumed, changed or left out
 */
public record Table(String timeName, Panel panel, List<Note> notes) {
  /** Copies the notes. */
  public Table {
    notes = List.copyOf(notes);
  }

  /** A table with nothing to remark on. */
  public Table(String timeName, Panel panel) {
    this(timeName, panel, List.of());
  }
}
