package fastlssm.cli;

import fastlssm.cli.output.CsvBuffer;
import fastlssm.online.OnlineFilter;
import fastlssm.online.Prediction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Answers rows, and saves the filter on closing or on a signal. It reports a failure to write as an
 * unchecked exception, so that nobody takes it for a failure to read.
 */
final class StreamSession implements AutoCloseable {
  private final OnlineFilter filter;
  private final @Nullable Path state;
  private final boolean deviations;
  private final Terminal terminal;
  private final CsvBuffer line = new CsvBuffer();
  private final Thread onSignal = new Thread(this::stop);

  /** Held from a row's answer until it is learnt, so that a saved state has all answered rows. */
  private final ReentrantLock busy = new ReentrantLock(true);

  private volatile boolean writing;

  StreamSession(OnlineFilter filter, @Nullable Path state, boolean deviations, Terminal terminal) {
    this.filter = filter;
    this.state = state;
    this.deviations = deviations;
    this.terminal = terminal;
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  void header(String timeName) {
    line.text(timeName);
    filter.series().forEach(line::text);
    if (deviations) {
      filter.series().forEach(name -> line.text(name + "_sd"));
    }
    send();
  }

  /** Prints the prediction for a row, then learns from the row. */
  void answer(String time, double[] readings) {
    Prediction prediction = filter.predict();
    String label = time.isEmpty() ? Long.toString(filter.steps() + 1) : time;
    line.text(label);
    add(prediction.mean());
    if (deviations) {
      add(prediction.standardDeviation());
    }
    busy.lock();
    try {
      send();
      filter.update(readings);
    } finally {
      busy.unlock();
    }
    for (String name : filter.outliers()) {
      double reading = readings[filter.series().indexOf(name)];
      terminal.warning("left out an outlier: '" + name + "' at " + label + " reads " + reading);
    }
  }

  private void add(double[] values) {
    for (double value : values) {
      line.number(value, CsvBuffer.EXACT);
    }
  }

  private void send() {
    writing = true;
    try {
      line.endRow().drainTo(terminal.out());
      terminal.out().flush();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
    } finally {
      writing = false;
    }
  }

  /** Saves on a signal. It keeps the lock, so that no later row is answered. */
  private void stop() {
    try {
      boolean ready = false;
      while (!ready) {
        // A write to a full pipe may never end, and its row is neither answered nor learnt.
        ready = busy.tryLock(1, TimeUnit.SECONDS) || writing;
      }
      save();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (UncheckedIOException e) {
      terminal.error(String.valueOf(e.getMessage()));
    }
  }

  private void save() {
    if (state != null) {
      try {
        filter.write(state);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot save " + state + ": " + e.getMessage(), e);
      }
      terminal.say("saved " + state + " after " + filter.steps() + " rows");
    }
  }

  @Override
  public void close() {
    busy.lock();
    try {
      save();
    } catch (UncheckedIOException e) {
      // It is printed here too, because a bad row's exception would suppress this one.
      terminal.warning("the rows of this run are not saved");
      throw e;
    } finally {
      busy.unlock();
      try {
        Runtime.getRuntime().removeShutdownHook(onSignal);
      } catch (IllegalStateException exiting) {
        // The JVM is on its way out, and the hook saves the same state again.
      }
    }
  }
}
