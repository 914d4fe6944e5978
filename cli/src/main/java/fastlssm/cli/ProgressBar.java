package fastlssm.cli;

import fastlssm.Progress;
import java.util.Locale;
import java.util.function.Consumer;

/** One line that follows a fit on a terminal, and is silent anywhere else. */
final class ProgressBar implements Consumer<Progress>, AutoCloseable {
  private static final int WIDTH = 24;
  private static final long PAUSE_NANOS = 80_000_000;
  private static final String ERASE = "\r\033[K";

  private final Terminal terminal;
  private final int limit;
  private long drawn = System.nanoTime() - PAUSE_NANOS;

  ProgressBar(Terminal terminal, int limit) {
    this.terminal = terminal;
    this.limit = limit;
  }

  @Override
  public void accept(Progress progress) {
    if (!terminal.interactive() || System.nanoTime() - drawn < PAUSE_NANOS) {
      return;
    }
    drawn = System.nanoTime();
    int done = (int) Math.min(WIDTH, (long) WIDTH * progress.iteration() / limit);
    terminal
        .err()
        .printf(
            Locale.ROOT,
            "%s[%s%s] %siteration %d/%d, bound %.1f",
            ERASE,
            "#".repeat(done),
            "-".repeat(WIDTH - done),
            progress.restart() > 1 ? "start " + progress.restart() + ", " : "",
            progress.iteration(),
            limit,
            progress.bound());
  }

  @Override
  public void close() {
    if (terminal.interactive()) {
      terminal.err().print(ERASE);
      terminal.err().flush();
    }
  }
}
