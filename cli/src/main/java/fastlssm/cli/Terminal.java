package fastlssm.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * A command's streams. Results go to {@code out}; progress and notes go to {@code err}.
 *
 * @param in standard input
 * @param out standard output, unbuffered
 * @param err standard error
 * @param status the last line of standard error
 */
record Terminal(InputStream in, OutputStream out, PrintStream err, StatusLine status) {
  Terminal(InputStream in, OutputStream out, PrintStream err) {
    this(in, out, err, new StatusLine(err));
  }

  /** Returns whether standard error is a terminal. Java cannot tell, so the launcher says. */
  boolean interactive() {
    return Boolean.getBoolean("fastlssm.terminal");
  }

  /** Shows what the command is doing from now on, if standard error is a terminal. */
  void stage(String text) {
    if (interactive()) {
      status.show(printable(text));
    }
  }

  /** Stops showing the stage. */
  void endStage() {
    status.end();
  }

  /** Writes a line of results, which ends the stage. */
  void print(String line) throws IOException {
    endStage();
    out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Writes a line to standard error. Control characters in a file's names cannot reach it. */
  void say(String line) {
    status.println(printable(line));
  }

  private static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }

  void note(String text) {
    say("note: " + text);
  }

  void warning(String text) {
    say("warning: " + text);
  }

  void error(String text) {
    say("error: " + text);
  }
}
