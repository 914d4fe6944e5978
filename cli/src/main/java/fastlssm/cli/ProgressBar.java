package fastlssm.cli;

import fastlssm.Progress;
import java.util.Locale;
import java.util.function.Consumer;

/** Follows the iterations of a fit in a terminal's status line. */
final class ProgressBar implements Consumer<Progress>, AutoCloseable {
  private static final int WIDTH = 16;

  private final Terminal terminal;
  private final int limit;

  ProgressBar(Terminal terminal, int limit) {
    this.terminal = terminal;
    this.limit = limit;
    terminal.stage("fitting");
  }

  @Override
  public void accept(Progress progress) {
    if (!terminal.interactive()) {
      return;
    }
    int done = (int) Math.min(WIDTH, (long) WIDTH * progress.iteration() / limit);
    terminal.stage(
        String.format(
            Locale.ROOT,
            "[%s%s] %siteration %d/%d, bound %.1f",
            "#".repeat(done),
            "-".repeat(WIDTH - done),
            progress.restart() > 1 ? "start " + progress.restart() + ", " : "",
            progress.iteration(),
            limit,
            progress.bound()));
  }

  @Override
  public void close() {
    terminal.endStage();
  }
}
