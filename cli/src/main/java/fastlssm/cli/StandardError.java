package fastlssm.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;

/**
 * Finds the user's standard error. No flag turns off the JVM's warning about the incubator module,
 * so the launcher filters descriptor 2 and passes the real one under another number. Messages that
 * go straight there are never late or out of order.
 */
final class StandardError {
  private StandardError() {}

  static PrintStream open() {
    return new PrintStream(new FileOutputStream(descriptor()), true, StandardCharsets.UTF_8);
  }

  private static FileDescriptor descriptor() {
    Integer number = Integer.getInteger("fastlssm.stderr");
    if (number == null) {
      return FileDescriptor.err;
    }
    try {
      // Opening /dev/fd/N would fail on a socket, and would lose a file's position.
      FileDescriptor descriptor = new FileDescriptor();
      Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      field.setInt(descriptor, number);
      return descriptor;
    } catch (ReflectiveOperationException | RuntimeException e) {
      // The same messages still arrive, through the filter.
      return FileDescriptor.err;
    }
  }
}
