package fastlssm.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Looks for JVMs that fall off the fast path, which depends on when C2 compiles what. */
@Command(
    name = "forks",
    description =
        "Warms every SIMD kernel in new JVMs. Exit status: 0 fine, 1 one still allocates, 2 could"
            + " not run.")
final class ForksCommand implements Callable<Integer> {
  @Option(names = "--count", description = "The number of JVMs (default: 20).")
  int count = 20;

  @Option(names = "--busy", description = "Threads that spin beside them (default: 0).")
  int busy;

  @Option(
      names = "--launcher",
      description = "Use the launcher's flags and JAVA_OPTS, and not only the incubator flag.")
  boolean launcher;

  @Option(names = "--patience", description = "Seconds for a kernel to warm up (default: 30).")
  double patience = 30;

  private volatile boolean finished;

  @Override
  public Integer call() throws InterruptedException {
    if (count < 1 || busy < 0 || !(patience > 0)) {
      System.err.println("error: --count and --patience must be positive, and --busy 0 or more");
      return 2;
    }
    for (int i = 0; i < busy; i++) {
      new Thread(this::spin).start();
    }
    try {
      int failed = 0;
      for (int fork = 1; fork <= count; fork++) {
        failed += passes(fork) ? 0 : 1;
      }
      System.out.println(failed + " of " + count + " forks still allocate once warm");
      return failed == 0 ? 0 : 1;
    } catch (IOException e) {
      System.err.println("error: " + e.getMessage());
      return 2;
    } finally {
      finished = true;
    }
  }

  private void spin() {
    while (!finished) {
      Thread.onSpinWait();
    }
  }

  private boolean passes(int fork) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        launcher
            ? ManagementFactory.getRuntimeMXBean().getInputArguments()
            : List.of("--add-modules=jdk.incubator.vector"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(
        List.of(KernelFork.class.getName(), Integer.toString(fork), Double.toString(patience)));
    long began = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
    int status = process.waitFor();
    if (status != 0 && status != KernelFork.ALLOCATES) {
      throw new IOException("fork " + fork + " failed:\n" + output);
    }
    System.out.printf(
        Locale.ROOT,
        "fork %d: %s after %.1f s%n",
        fork,
        status == 0 ? "ok" : "ALLOCATES",
        (System.nanoTime() - began) / 1e9);
    output
        .lines()
        .filter(line -> !line.startsWith("WARNING: Using incubator"))
        .forEach(line -> System.out.println("  " + line));
    return status == 0;
  }
}
