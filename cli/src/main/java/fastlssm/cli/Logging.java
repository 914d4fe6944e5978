package fastlssm.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.logging.LogManager;

/** Shows the library's hints as one-line notes, and keeps netlib's start-up messages out. */
final class Logging {
  private static final String SETTINGS =
      """
      handlers = java.util.logging.ConsoleHandler
      java.util.logging.SimpleFormatter.format = note: %5$s%n
      dev.ludovic.netlib.level = OFF
      """;

  private Logging() {}

  static void toStandardError() {
    try {
      LogManager.getLogManager()
          .readConfiguration(new ByteArrayInputStream(SETTINGS.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
