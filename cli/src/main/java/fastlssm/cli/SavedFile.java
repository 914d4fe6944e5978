package fastlssm.cli;

import fastlssm.FittedModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a saved model or another file of settings. One that cannot be read is bad input. */
final class SavedFile {
  /** The reader of one kind of file. */
  @FunctionalInterface
  interface Format<T> {
    T read(Path file) throws IOException;
  }

  private SavedFile() {}

  /** Reads a model.json, and if asked switches off its screen for outliers. */
  static FittedModel model(Path file, boolean trustReadings) {
    return read(
        file, path -> trustReadings ? trusting(FittedModel.read(path)) : FittedModel.read(path));
  }

  /** A model screens readings if its file has the key "outliers", and other keys are ignored. */
  private static FittedModel trusting(FittedModel model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    model.write(out);
    String json =
        out.toString(StandardCharsets.UTF_8).replaceFirst("(?m)^ *\"outliers\" *:", "\"trusted\":");
    return FittedModel.read(new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)));
  }

  static <T> T read(Path file, Format<T> format) {
    try {
      return format.read(file);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot read " + file + ": " + (Files.exists(file) ? e.getMessage() : "no such file"), e);
    }
  }
}
