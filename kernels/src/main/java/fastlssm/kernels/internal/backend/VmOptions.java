package fastlssm.kernels.internal.backend;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** What the running JVM can do for vector code. */
final class VmOptions {
  private VmOptions() {}

  /** Returns why vector code cannot run at speed here, or null if it can. */
  static @Nullable String vectorObstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return "start the JVM with --add-modules jdk.incubator.vector to use SIMD";
    }
    String level = value("TieredStopAtLevel");
    if (!isOn("UseCompiler") || (isOn("TieredCompilation") && !level.equals("4"))) {
      return "this JVM runs without the C2 compiler, which vector code needs";
    }
    return null;
  }

  /** Under the Graal compiler vector code is correct, but slower than scalar code. */
  static boolean usesGraal() {
    return isOn("UseJVMCICompiler");
  }

  static boolean isOn(String option) {
    return value(option).equals("true");
  }

  /** Returns a HotSpot option, or the empty string on a JVM that has no such option. */
  private static String value(String option) {
    try {
      HotSpotDiagnosticMXBean bean =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return bean == null ? "" : bean.getVMOption(option).getValue();
    } catch (IllegalArgumentException | LinkageError e) {
      return "";
    }
  }
}
