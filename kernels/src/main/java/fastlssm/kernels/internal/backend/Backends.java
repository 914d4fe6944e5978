package fastlssm.kernels.internal.backend;

import fastlssm.kernels.Backend;
import fastlssm.kernels.BackendUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Loads each back end once, when it is first wanted. */
public final class Backends {
  private Backends() {}

  /** Returns a back end that was asked for by name, or throws with the reason. */
  public static Arithmetic require(Backend backend) {
    Outcome outcome = load(backend);
    if (outcome.arithmetic == null) {
      throw new BackendUnavailableException(backend, outcome.obstacle);
    }
    return outcome.arithmetic;
  }

  /**
   * Returns the first of some back ends that loads and is fast in this JVM, or else the scalar one.
   * One message says why those before it did not, the first time.
   */
  public static Arithmetic prefer(Backend... order) {
    Arithmetic chosen = ScalarArithmetic.INSTANCE;
    List<String> reasons = new ArrayList<>();
    for (Backend backend : order) {
      if (backend == Backend.VECTOR && Vectors.SLOW) {
        continue;
      }
      Outcome outcome = load(backend);
      if (outcome.arithmetic != null) {
        chosen = outcome.arithmetic;
        break;
      }
      if (!outcome.reported.getAndSet(true)) {
        reasons.add(
            "the %s back end would be faster, but is not available: %s"
                .formatted(backend, outcome.obstacle));
      }
    }
    if (!reasons.isEmpty()) {
      System.getLogger("fastlssm").log(System.Logger.Level.INFO, String.join("; ", reasons));
    }
    return chosen;
  }

  private static Outcome load(Backend backend) {
    return switch (backend) {
      case SCALAR -> new Outcome(ScalarArithmetic.INSTANCE, "");
      case VECTOR -> Vectors.OUTCOME;
      case NATIVE -> Natives.OUTCOME;
      case AUTO -> throw new IllegalArgumentException("auto needs the size of the job");
    };
  }

  private record Outcome(@Nullable Arithmetic arithmetic, String obstacle, AtomicBoolean reported) {
    Outcome(@Nullable Arithmetic arithmetic, String obstacle) {
      this(arithmetic, obstacle, new AtomicBoolean());
    }
  }

  private static final class Vectors {
    static final boolean SLOW = VmOptions.usesGraal();
    static final Outcome OUTCOME = load();

    private static Outcome load() {
      String obstacle = VmOptions.vectorObstacle();
      if (obstacle != null) {
        return new Outcome(null, obstacle);
      }
      Arithmetic vector = new VectorArithmetic();
      return vector.lanes() > 1
          ? new Outcome(vector, "")
          : new Outcome(null, "this CPU has no vector that holds two doubles");
    }
  }

  private static final class Natives {
    static final Outcome OUTCOME = load();

    private static Outcome load() {
      try {
        return ServiceLoader.load(NativeProvider.class, Backends.class.getClassLoader())
            .findFirst()
            .map(provider -> new Outcome(provider.load(), ""))
            .orElse(new Outcome(null, "add the artifact dev.fastlssm:fastlssm-native"));
      } catch (IllegalStateException | LinkageError | ServiceConfigurationError e) {
        return new Outcome(null, String.valueOf(e.getMessage()));
      }
    }
  }
}
