package fastlssm.cli.output;

import fastlssm.internal.io.AtomicFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * A set of result files that replace earlier ones together or not at all. Each is written under a
 * hidden name, and all are renamed once all are on disk. Ctrl-C removes the hidden files, or else
 * waits for the renaming to end.
 */
public final class OutputFolder implements AutoCloseable {
  private final Path folder;
  private final List<String> names;
  private final List<Path> inputs;
  private final List<Path> retired = new ArrayList<>();
  private final List<AtomicFile> staged = new ArrayList<>();
  private final Map<String, CompletableFuture<Void>> writers = new LinkedHashMap<>();
  private final Thread onExit = new Thread(this::discard);
  private boolean closed;

  private OutputFolder(Path folder, List<String> names, List<Path> inputs) {
    this.inputs = inputs;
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
    Set<Path> linked = new HashSet<>();
    for (String name : names) {
      Path target = folder.resolve(name);
      if (Files.isDirectory(target) || AtomicFile.isStream(target)) {
        throw new IllegalArgumentException("--out: " + target + " exists, and is not a plain file");
      }
      if (Files.exists(folder) && !linked.add(AtomicFile.resolve(target))) {
        throw new IllegalArgumentException(
            "--out: a link makes " + target + " and another result one file");
      }
      for (Path input : inputs) {
        if (same(target, input)) {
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
    return new OutputFolder(folder, names, inputs);
  }

  private static boolean same(Path file, Path other) throws IOException {
    return Files.exists(file) && Files.exists(other) && Files.isSameFile(file, other);
  }

  /** Returns the first line of a file that is already in the folder, if it can be read. */
  Optional<String> header(String name) {
    Path file = folder.resolve(name);
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (BufferedReader reader = Files.newBufferedReader(file)) {
      return Optional.ofNullable(reader.readLine());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /**
   * Has {@link #commit} remove an earlier result, if it has this header and is neither an input nor
   * among the new results.
   */
  synchronized void retire(String name, String header) {
    if (!names.contains(name) && header(name).equals(Optional.of(header))) {
      retired.add(folder.resolve(name));
    }
  }

  /** Starts writing a file, beside the others. {@link #commit} reports a failure. */
  public void write(String name, AtomicFile.Content content) {
    if (!names.contains(name)) {
      throw new IllegalStateException(name + " was not checked against the inputs");
    }
    if (writers.containsKey(name)) {
      throw new IllegalStateException(name + " is written twice");
    }
    writers.put(
        name,
        CompletableFuture.runAsync(
            () -> {
              try {
                stage(name).fill(content);
              } catch (IOException e) {
                throw new CompletionException(
                    new IOException(
                        "cannot write %s: %s; earlier results are unchanged"
                            .formatted(folder.resolve(name), reason(e)),
                        e));
              }
            },
            task -> new Thread(task, "fastlssm-writer").start()));
  }

  /** Waits for the files, and puts them in place. */
  public void commit() throws IOException {
    try {
      CompletableFuture.allOf(writers.values().toArray(new CompletableFuture<?>[0])).join();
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

  private synchronized AtomicFile stage(String name) throws IOException {
    requireOpen();
    AtomicFile file = new AtomicFile(folder.resolve(name));
    staged.add(file);
    return file;
  }

  /** A rename can fail too, on a full disk or a locked file, and then the others are undone. */
  private synchronized void rename() throws IOException {
    requireOpen();
    Map<Path, Path> earlier = new LinkedHashMap<>();
    List<Path> added = new ArrayList<>();
    for (Path stale : retired) {
      try {
        if (!isInput(stale)) {
          Path hidden = folder.resolve(".fastlssm-" + UUID.randomUUID());
          earlier.put(stale, Files.move(stale, hidden, StandardCopyOption.ATOMIC_MOVE));
        }
      } catch (IOException e) {
        throw new IOException(
            "cannot remove the outdated " + stale + ": " + reason(e) + undo(earlier, added), e);
      }
    }
    for (AtomicFile file : staged) {
      Path target = file.target();
      try {
        if (Files.isRegularFile(target)) {
          earlier.put(target, keep(target, file.hiddenName()));
        }
        file.commit();
        if (!earlier.containsKey(target)) {
          added.add(target);
        }
      } catch (IOException e) {
        throw new IOException(
            "cannot replace " + target + ": " + reason(e) + undo(earlier, added), e);
      }
    }
    staged.clear();
    earlier.values().forEach(kept -> kept.toFile().delete());
  }

  private boolean isInput(Path file) throws IOException {
    for (Path input : inputs) {
      if (same(file, input)) {
        return true;
      }
    }
    return false;
  }

  /** Gives a file a hidden name: as a second link if possible, so that it is never absent. */
  private static Path keep(Path file, Path kept) throws IOException {
    try {
      return Files.createLink(kept, file);
    } catch (IOException | UnsupportedOperationException e) {
      return Files.move(file, kept, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Puts the earlier files back, and returns the end of a message that says how that went. */
  private static String undo(Map<Path, Path> earlier, List<Path> added) {
    added.forEach(file -> file.toFile().delete());
    StringBuilder stranded = new StringBuilder();
    earlier.forEach(
        (target, kept) -> {
          try {
            Files.move(kept, target, StandardCopyOption.ATOMIC_MOVE);
            Files.deleteIfExists(kept);
          } catch (IOException e) {
            stranded.append("; the earlier ").append(target).append(" is kept as ").append(kept);
          }
        });
    return stranded.isEmpty() ? "; earlier results are unchanged" : stranded.toString();
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("interrupted");
    }
  }

  private synchronized void discard() {
    closed = true;
    staged.forEach(AtomicFile::discard);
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
