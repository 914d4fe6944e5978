package fastlssm.lapack.internal;

import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.NativeProvider;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Loads the bundled OpenBLAS, unless netlib's own properties name another library. It asks netlib
 * for the native implementations by name, since its general entry point falls back to Java.
 */
public final class OpenBlasProvider implements NativeProvider {
  private static final String BLAS_PATH = "dev.ludovic.netlib.blas.nativeLibPath";
  private static final String LAPACK_PATH = "dev.ludovic.netlib.lapack.nativeLibPath";
  private static final String RESOURCES = "org/bytedeco/openblas/linux-x86_64/";
  private static final String MODULE = "org.bytedeco.openblas.linux.x86_64";
  private static final List<String> FILES =
      List.of("libopenblas.so.0", "libgfortran.so.5", "libquadmath.so.0", "libgcc_s.so.1");

  /** For {@link java.util.ServiceLoader}. */
  public OpenBlasProvider() {}

  @Override
  public Arithmetic load() {
    String chosen = System.getProperty(BLAS_PATH);
    if (chosen != null) {
      return connect(chosen);
    }
    String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
    if (!platform.equals("Linux amd64")) {
      throw new IllegalStateException(
          "OpenBLAS is bundled for Linux on x86-64, not for "
              + platform
              + "; set "
              + BLAS_PATH
              + " and "
              + LAPACK_PATH
              + " to use another library");
    }
    try {
      return loadBundled();
    } catch (IOException e) {
      throw new IllegalStateException("cannot unpack OpenBLAS into java.io.tmpdir: " + e, e);
    }
  }

  /** Unpacks into a new folder that only this user can write to, and removes it once loaded. */
  private static Arithmetic loadBundled() throws IOException {
    Path folder = Files.createTempDirectory("fastlssm-openblas");
    try {
      for (String name : FILES) {
        unpack(name, folder.resolve(name));
      }
      String library = folder.resolve(FILES.get(0)).toString();
      System.setProperty(BLAS_PATH, library);
      System.setProperty(LAPACK_PATH, library);
      return connect("bundled OpenBLAS");
    } finally {
      System.clearProperty(BLAS_PATH);
      System.clearProperty(LAPACK_PATH);
      for (String name : FILES) {
        Files.deleteIfExists(folder.resolve(name));
      }
      Files.delete(folder);
    }
  }

  private static void unpack(String name, Path target) throws IOException {
    try (InputStream in =
        OpenBlasProvider.class.getClassLoader().getResourceAsStream(RESOURCES + name)) {
      if (in != null) {
        Files.copy(in, target);
        return;
      }
    }
    // On the module path the jar stays unresolved, as its descriptor asks for JavaCPP.
    Path[] entries =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("jdk.module.path", ""))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toArray(Path[]::new);
    Supplier<IOException> absent =
        () -> new IOException("org.bytedeco:openblas:linux-x86_64 does not supply " + name);
    try (ModuleReader jar = ModuleFinder.of(entries).find(MODULE).orElseThrow(absent).open();
        InputStream in = jar.open(RESOURCES + name).orElseThrow(absent)) {
      Files.copy(in, target);
    }
  }

  private static Arithmetic connect(String library) {
    try {
      return new NativeArithmetic(NativeBLAS.getInstance(), NativeLAPACK.getInstance(), library);
    } catch (RuntimeException | LinkageError e) {
      throw new IllegalStateException("netlib cannot load " + library + ": " + e.getMessage(), e);
    }
  }
}
