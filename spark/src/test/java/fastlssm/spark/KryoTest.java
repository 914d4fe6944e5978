package fastlssm.spark;

import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Every call under Kryo, which here refuses any class that is not registered. */
class KryoTest {
  @Test
  void everyCallMatchesOneMachine() {
    SparkSession spark =
        Sessions.with(
            Map.of(
                "spark.serializer", "org.apache.spark.serializer.KryoSerializer",
                "spark.kryo.registrationRequired", "true"));
    Agreement.fitEach(spark);
    Agreement.fitShared(spark);
    Agreement.fill(spark);
  }
}
