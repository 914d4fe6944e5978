package fastlssm.internal.io;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A file's replacement, which is written under a hidden name beside it and then renamed.
 *
 * <p>A symbolic link stays, and the file behind it is replaced. An earlier file's permissions are
 * kept, as are its group and owner where the system allows. An interrupt does not stop the write,
 * and the thread is still interrupted afterwards.
 */
public final class AtomicFile {
  /** The bytes of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes them, and leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  private static final int MOST_LINKS = 40;

  private final Path target;
  private final Path hidden;

  /** Creates the hidden file, which is private for now if it replaces another. */
  public AtomicFile(Path file) throws IOException {
    target = resolve(file);
    hidden = hiddenName();
    if (replacesPosixFile()) {
      Files.createFile(
          hidden,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(hidden);
    }
  }

  /** Replaces a file, or leaves it as it was. A stream cannot be replaced, and is written to. */
  public static void write(Path file, Content content) throws IOException {
    if (isStream(file)) {
      copy(content, file, APPEND);
      return;
    }
    AtomicFile replacement = new AtomicFile(file);
    try {
      replacement.fill(content);
      replacement.commit();
    } finally {
      Files.deleteIfExists(replacement.hidden);
    }
  }

  /** Returns whether a path leads to a pipe, a device, or an open descriptor such as stdout. */
  public static boolean isStream(Path file) throws IOException {
    return Files.exists(file)
        && !Files.isDirectory(file)
        && (!Files.isRegularFile(file) || isDescriptor(resolve(file)));
  }

  private static boolean isDescriptor(Path file) {
    return file.toString().matches("(/proc/.*|/dev)/fd/\\d+");
  }

  /** Follows links to the real name of a file, which need not exist yet. */
  public static Path resolve(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    for (int links = 0; links <= MOST_LINKS; links++) {
      Path folder = path.getParent();
      path = folder == null ? path : folder.toRealPath().resolve(path.getFileName());
      if (!Files.isSymbolicLink(path) || isDescriptor(path)) {
        return path;
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    throw new FileSystemException(file.toString(), null, "too many levels of symbolic links");
  }

  /** Returns the file that is replaced, behind any links. */
  public Path target() {
    return target;
  }

  /** Returns a new hidden name beside the target. */
  public Path hiddenName() {
    return target.resolveSibling(
        ".fastlssm-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
  }

  /** Writes the hidden file through to the disk. */
  public void fill(Content content) throws IOException {
    copy(content, hidden, WRITE);
    sync(hidden, WRITE);
    if (replacesPosixFile()) {
      PosixFileAttributes earlier = Files.readAttributes(target, PosixFileAttributes.class);
      PosixFileAttributeView view =
          Files.getFileAttributeView(hidden, PosixFileAttributeView.class);
      try {
        view.setPermissions(earlier.permissions());
        view.setGroup(earlier.group());
        view.setOwner(earlier.owner());
      } catch (FileSystemException e) {
        // Only root may give a file away, and some file systems have fixed permissions.
      }
    }
  }

  /** Puts the hidden file in the target's place. */
  public void commit() throws IOException {
    Files.move(hidden, target, StandardCopyOption.ATOMIC_MOVE);
    try {
      sync(target.resolveSibling("."), READ);
    } catch (IOException e) {
      // The file is in place. Windows and some network file systems cannot sync a folder.
    }
  }

  /** Deletes the hidden file, if it is still there. It must be on the default file system. */
  public void discard() {
    hidden.toFile().delete();
  }

  private boolean replacesPosixFile() {
    return Files.exists(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static void copy(Content content, Path file, OpenOption mode) throws IOException {
    // Unlike a FileChannel, this stream is not closed by an interrupt.
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, mode), 1 << 16)) {
      content.writeTo(out);
    }
  }

  /** An interrupt closes a channel, so it is held back until the data are on the disk. */
  private static void sync(Path path, OpenOption mode) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try (FileChannel channel = FileChannel.open(path, mode)) {
          channel.force(true);
          return;
        } catch (ClosedByInterruptException e) {
          interrupted |= Thread.interrupted();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
