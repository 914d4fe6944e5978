package fastlssm.data;

import fastlssm.Panel;
import java.util.List;

/**
 * A file as it was understood.
 *
 * @param timeName the heading of the time column, or "time" or "step" if the file has none
 * @param panel the readings, N steps × M series, with NaN for a gap
 * @param notes what was understood, assumed, changed or left out
 */
public record Table(String timeName, Panel panel, List<Note> notes) {
  /** Copies the notes. */
  public Table {
    notes = List.copyOf(notes);
  }
}
