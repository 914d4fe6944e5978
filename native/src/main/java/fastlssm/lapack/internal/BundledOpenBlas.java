package fastlssm.lapack.internal;

import com.sun.jna.NativeLibrary;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The OpenBLAS in the jar. It is unpacked when first wanted, into a new folder that only this user
 * can write to. Closing removes the files, which a loaded library no longer needs.
 */
final class BundledOpenBlas implements AutoCloseable {
  /** This machine as the jars name it, or "other". */
  private static final String PLATFORM =
      switch (System.getProperty("os.name") + " " + System.getProperty("os.arch")) {
        case "Linux amd64" -> "linux-x86_64";
        case "Linux aarch64" -> "linux-arm64";
        default -> "other";
      };

  private static final String RESOURCES = "org/bytedeco/openblas/" + PLATFORM + "/";
  private static final String MODULE = "org.bytedeco.openblas." + PLATFORM.replace('-', '.');
  private static final String OPENBLAS = "libopenblas.so.0";
  private static final String QUADMATH = "libquadmath.so.0";
  private static final String GCC = "libgcc_s.so.1";
  private static final String FORTRAN = "libgfortran.so.5";
  private static final List<String> FILES =
      PLATFORM.equals("linux-x86_64")
          ? List.of(OPENBLAS, FORTRAN, QUADMATH, GCC)
          : List.of(OPENBLAS, FORTRAN, GCC);

  private final List<NativeLibrary> dependencies = new ArrayList<>();
  private @Nullable Path folder;

  /**
   * Returns whether this machine's jar is there. A program built on another kind of machine lacks
   * it.
   */
  static boolean isPresent() {
    return BundledOpenBlas.class.getClassLoader().getResource(RESOURCES + OPENBLAS) != null
        || module().isPresent();
  }

  /** Returns the path of OpenBLAS, ready to be opened. */
  String library() throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory("fastlssm-openblas").toAbsolutePath();
      for (String name : FILES) {
        unpack(name, folder.resolve(name));
      }
      // libgfortran does not look beside itself for these two, but it takes them once loaded.
      if (FILES.contains(QUADMATH)) {
        dependencies.add(Binding.open(folder.resolve(QUADMATH).toString()));
      }
      try {
        dependencies.add(Binding.open(GCC));
      } catch (UnsatisfiedLinkError absent) {
        // The system's comes first, since a process should have only one stack unwinder.
        dependencies.add(Binding.open(folder.resolve(GCC).toString()));
      }
      dependencies.add(Binding.open(folder.resolve(FORTRAN).toString()));
    }
    return folder.resolve(OPENBLAS).toString();
  }

  @Override
  public void close() throws IOException {
    dependencies.clear();
    if (folder != null) {
      for (String name : FILES) {
        Files.deleteIfExists(folder.resolve(name));
      }
      Files.delete(folder);
    }
  }

  private static void unpack(String name, Path target) throws IOException {
    try (InputStream in =
        BundledOpenBlas.class.getClassLoader().getResourceAsStream(RESOURCES + name)) {
      if (in != null) {
        Files.copy(in, target);
        return;
      }
    }
    Supplier<IOException> absent =
        () -> new IOException("org.bytedeco:openblas:" + PLATFORM + " does not supply " + name);
    try (ModuleReader jar = module().orElseThrow(absent).open();
        InputStream in = jar.open(RESOURCES + name).orElseThrow(absent)) {
      Files.copy(in, target);
    }
  }

  /** On the module path the jar stays unresolved, as its descriptor asks for JavaCPP. */
  private static Optional<ModuleReference> module() {
    Path[] entries =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("jdk.module.path", ""))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toArray(Path[]::new);
    return ModuleFinder.of(entries).find(MODULE);
  }
}
