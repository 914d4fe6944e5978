package fastlssm.spark;

import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The tests' one Spark at a time, on loopback and with no UI. */
final class Sessions {
  private static @Nullable SparkSession running;
  private static Map<String, String> runningWith = Map.of();

  private Sessions() {}

  /** Returns Spark in local mode, with the Java serializer. */
  static SparkSession local() {
    return with(Map.of());
  }

  /** Returns Spark with further settings, and starts it only if they have changed. */
  static SparkSession with(Map<String, String> settings) {
    if (running == null || !settings.equals(runningWith)) {
      stop();
      SparkSession.Builder builder =
          SparkSession.builder()
              .master("local[2]")
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.driver.bindAddress", "127.0.0.1")
              .config("spark.ui.enabled", false)
              .config("spark.sql.shuffle.partitions", 2)
              .config("spark.sql.datetime.java8API.enabled", true)
              // A zone whose clocks change, which must make no difference.
              .config("spark.sql.session.timeZone", "Europe/Helsinki");
      settings.forEach(builder::config);
      running = builder.getOrCreate();
      runningWith = settings;
    }
    return running;
  }

  static void stop() {
    if (running != null) {
      running.stop();
      running = null;
    }
  }
}
