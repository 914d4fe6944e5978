package fastlssm;

import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.StartRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * How far a fit had come. {@link StateSpaceModel#withCheckpoints} supplies them, and {@link
 * StateSpaceModel#withStart} goes on from one. It holds neither the readings nor the options.
 * Immutable.
 */
public final class Checkpoint {
  private static final Document FILE = new Document("fastlssm-checkpoint", 1);

  final List<StartRecord> starts;
  private final List<String> notes;

  Checkpoint(List<StartRecord> starts, List<String> notes) {
    this.starts = starts;
    this.notes = List.copyOf(notes);
  }

  /** Returns the checkpoint of a fit that has not begun to iterate. */
  public static Checkpoint atStart() {
    return new Checkpoint(List.of(), List.of());
  }

  /**
   * Reads a checkpoint.
   *
   * @param file as {@link #write} wrote it
   * @throws IllegalArgumentException if it is not a whole checkpoint, with the cause
   */
  public static Checkpoint read(Path file) throws IOException {
    return FILE.read(
        file,
        root ->
            new Checkpoint(
                root.get("starts").items().stream().map(StartRecord::read).toList(),
                root.get("notes").items().stream().map(Node::text).toList()));
  }

  /**
   * Writes this checkpoint as JSON.
   *
   * @param file is replaced, or else left as it was, even if the process is killed
   */
  public void write(Path file) throws IOException {
    FILE.write(
        file,
        Document.object(
            "notes", notes, "starts", starts.stream().map(StartRecord::fields).toList()));
  }

  /** Returns the number of iterations that it saves, over all starts. */
  public int iterations() {
    return starts.stream().mapToInt(StartRecord::iterations).sum();
  }

  /**
   * Returns this checkpoint with text of the caller's, which is stored with it.
   *
   * @param notes any text; the command line keeps its options here
   */
  public Checkpoint withNotes(List<String> notes) {
    return new Checkpoint(starts, notes);
  }

  /** Returns the caller's text. */
  public List<String> notes() {
    return notes;
  }
}
