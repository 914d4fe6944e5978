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
 */
record Terminal(InputStream in, OutputStream out, PrintStream err) {
  /** Returns whether standard error is a terminal. Java cannot tell, so the launcher says. */
  boolean interactive() {
    return Boolean.getBoolean("fastlssm.terminal");
  }

  /** Writes a line of results. */
  void print(String line) throws IOException {
    out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Writes a line to standard error. Control characters in a file's names cannot reach it. */
  void say(String line) {
    err.println(line.replaceAll("[\\p{Cc}&&[^\\n]]", "?"));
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
