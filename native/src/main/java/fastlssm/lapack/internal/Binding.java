package fastlssm.lapack.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * One of netlib's two JNI bindings, each of which is tied to a library once, when its class is
 * initialised. netlib hides why a library cannot load, and calls a missing routine through a null
 * pointer, so each library is first opened and checked with JNA.
 */
enum Binding {
  BLAS("blas", "dgemm_ dgemv_ dger_"),
  LAPACK("lapack", "dpotrf_ dpotri_");

  /**
   * Without RTLD_GLOBAL, which is JNA's default, the symbols cannot displace the host program's.
   */
  private static final int RTLD_LAZY = 1;

  private final String part;
  private final String prefix;
  private final String routines;

  Binding(String part, String routines) {
    this.part = part;
    this.routines = routines;
    prefix = "dev.ludovic.netlib." + part;
  }

  /** Ties this binding to a library, and returns the name of the one that it really calls. */
  String connect(BundledOpenBlas bundle) throws IOException, ClassNotFoundException {
    String pathKey = prefix + ".nativeLibPath";
    String library = System.getProperty(pathKey, System.getProperty(prefix + ".nativeLib"));
    if (library == null && BundledOpenBlas.isPresent()) {
      long before = mappings();
      System.setProperty(pathKey, bundle.library());
      try {
        bind(bundle.library());
      } finally {
        System.clearProperty(pathKey);
      }
      if (mappings() > before) {
        return "bundled OpenBLAS";
      }
      // No new binding was mapped, so the host program had already tied it to the system's library.
    }
    library = library == null ? systemLibrary(System.getProperty("os.name")) : library;
    bind(library);
    return library;
  }

  /** Returns what netlib opens when no property names a library. */
  String systemLibrary(String system) {
    if (system.startsWith("Mac")) {
      return "/System/Library/Frameworks/Accelerate.framework/Accelerate";
    }
    return system.startsWith("Windows") ? "libopenblas.dll" : "lib" + part + ".so.3";
  }

  /**
   * Opens a library, which stays loaded while the result is reachable or another handle is open.
   */
  static NativeLibrary open(String library) {
    return NativeLibrary.getInstance(
        library, Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY));
  }

  private void bind(String library) throws ClassNotFoundException {
    NativeLibrary opened = open(library);
    for (String routine : routines.split(" ", -1)) {
      if (!exports(opened, routine)) {
        throw new IllegalStateException(library + " lacks the " + this + " routine " + routine);
      }
    }
    // The kernels do their own threading, on blocks too small to gain from OpenBLAS's.
    if (exports(opened, "openblas_set_num_threads")) {
      opened.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
    }
    try {
      Class.forName(prefix + ".JNI" + this);
    } catch (LinkageError e) {
      String advice = "; if the program uses netlib first, set " + prefix + ".nativeLibPath";
      throw new IllegalStateException("netlib cannot bind " + library + advice, e);
    } finally {
      Reference.reachabilityFence(opened);
    }
  }

  private static boolean exports(NativeLibrary library, String symbol) {
    try {
      return library.getFunction(symbol) != null;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** Counts the stretches of this process's memory that hold a copy of the binding. Linux only. */
  private long mappings() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps"), ISO_8859_1).stream()
        .filter(line -> line.contains("libnetlib" + part + "jni"))
        .count();
  }
}
