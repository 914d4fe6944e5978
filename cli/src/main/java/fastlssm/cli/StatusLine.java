package fastlssm.cli;

import java.io.PrintStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The last line of a terminal, which says what a command is doing and for how long it has. */
final class StatusLine {
  /** A stage that ends before the next tick is never drawn, so quick commands do not flicker. */
  private static final long TICK_MILLIS = 100;

  /** A line that wrapped could not be erased. */
  private static final int LONGEST = 79;

  private static final String ERASE = "\r\033[K";

  private final PrintStream err;
  private @Nullable Thread ticker;
  private String text = "";
  private long began;
  private boolean drawn;

  StatusLine(PrintStream err) {
    this.err = err;
  }

  /** Shows a text until another takes its place. The clock runs from the first since the end. */
  synchronized void show(String stage) {
    text = stage;
    if (ticker == null) {
      began = System.nanoTime();
      ticker = new Thread(this::tick, "fastlssm-status");
      ticker.setDaemon(true);
      ticker.start();
    }
  }

  /** Writes a line above the status. */
  synchronized void println(String line) {
    erase();
    err.println(line);
  }

  /** Takes the status away. */
  synchronized void end() {
    ticker = null;
    erase();
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
      drawn = false;
    }
  }

  private void tick() {
    try {
      do {
        Thread.sleep(TICK_MILLIS);
      } while (draw());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Draws the status, unless it has ended since this thread began. */
  private synchronized boolean draw() {
    if (ticker != Thread.currentThread()) {
      return false;
    }
    String line = String.format(Locale.ROOT, "%.1f s  %s", (System.nanoTime() - began) / 1e9, text);
    err.print(ERASE + line.substring(0, Math.min(LONGEST, line.length())));
    err.flush();
    drawn = true;
    return true;
  }
}
