package fastlssm.cli;

import fastlssm.FittedModel;
import java.io.IOException;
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
    FittedModel model = read(file, FittedModel::read);
    return trustReadings ? model.withOutliers(false) : model;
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
