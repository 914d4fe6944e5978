package fastlssm.cli.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * A set of result files that replace earlier ones together or not at all. Each is written under a
 * hidden name, and all are renamed once all are on disk. Ctrl-C removes the hidden files, or else
 * waits for the renaming to end.
 */
public final class OutputFolder implements AutoCloseable {
  /** Writes one file. */
  @FunctionalInterface
  public interface Content {
    /** Writes the file's bytes. */
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path folder;
  private final List<String> names;
  private final Map<String, Path> staged = new LinkedHashMap<>();
  private final List<CompletableFuture<Void>> writers = new ArrayList<>();
  private final Thread onExit = new Thread(this::discard);
  private boolean closed;

  private OutputFolder(Path folder, List<String> names) {
    this.folder = folder;
    this.names = names;
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /**
   * Creates the folder if need be, and checks it before any work is done.
   *
   * @param names the files that may be written
   * @param inputs files that must not be replaced
   */
  public static OutputFolder open(Path folder, List<String> names, List<Path> inputs)
      throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new IllegalArgumentException("--out: " + folder + " is a file, not a folder");
    }
    for (String name : names) {
      Path target = folder.resolve(name);
      if (Files.exists(target) && !Files.isRegularFile(target)) {
        throw new IllegalArgumentException("--out: " + target + " exists, and is not a plain file");
      }
      for (Path input : inputs) {
        if (Files.exists(target) && Files.exists(input) && Files.isSameFile(target, input)) {
          throw new IllegalArgumentException(
              "the results would overwrite the input " + input + "; choose another --out");
        }
      }
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new IOException("cannot create " + folder + ": " + reason(e), e);
    }
    if (!Files.isWritable(folder)) {
      throw new IOException("cannot write to " + folder + ": permission denied");
    }
    return new OutputFolder(folder, names);
  }

  /** Starts writing a file, beside the others. {@link #commit} reports a failure. */
  public void write(String name, Content content) {
    if (!names.contains(name)) {
      throw new IllegalStateException(name + " was not checked against the inputs");
    }
    writers.add(
        CompletableFuture.runAsync(
            () -> {
              try (FileChannel channel = stage(name)) {
                OutputStream out =
                    new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(out);
                out.flush();
                channel.force(false);
              } catch (IOException e) {
                throw new CompletionException(
                    new IOException(
                        "cannot write "
                            + folder.resolve(name)
                            + ": "
                            + reason(e)
                            + "; earlier results are unchanged",
                        e));
              }
            },
            task -> new Thread(task, "fastlssm-writer").start()));
  }

  /** Waits for the files, and puts them in place. */
  public void commit() throws IOException {
    try {
      CompletableFuture.allOf(writers.toArray(new CompletableFuture<?>[0])).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      } else if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    rename();
  }

  private synchronized FileChannel stage(String name) throws IOException {
    requireOpen();
    Path hidden =
        folder.resolve("." + name + "." + ProcessHandle.current().pid() + "-" + System.nanoTime());
    staged.put(name, hidden);
    return FileChannel.open(hidden, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  private synchronized void rename() throws IOException {
    requireOpen();
    for (Map.Entry<String, Path> file : staged.entrySet()) {
      Files.move(file.getValue(), folder.resolve(file.getKey()), StandardCopyOption.ATOMIC_MOVE);
    }
    staged.clear();
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("interrupted");
    }
  }

  private synchronized void discard() {
    closed = true;
    staged.values().removeIf(hidden -> hidden.toFile().delete());
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The JVM is on its way out, and the hook finds nothing left to do.
    }
  }

  private static String reason(IOException e) {
    if (e instanceof FileSystemException failure) {
      return failure.getReason() != null ? failure.getReason() : e.getClass().getSimpleName();
    }
    return String.valueOf(e.getMessage());
  }
}
