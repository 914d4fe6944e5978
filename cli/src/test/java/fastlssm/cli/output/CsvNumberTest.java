package fastlssm.cli.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The hand-written number formatting against {@link BigDecimal}. */
class CsvNumberTest {
  private static String written(double value, int decimals) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new CsvBuffer().number(value, decimals).endRow().drainTo(out);
    return out.toString(StandardCharsets.UTF_8).strip();
  }

  @Test
  void roundsToTheDecimalsOrReadsBackExactly() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 30_000; i++) {
      int decimals = random.nextInt(23);
      BigDecimal exact =
          BigDecimal.valueOf(random.nextLong() % (long) Math.pow(10, random.nextInt(15)), decimals);
      assertEquals(
          exact.stripTrailingZeros().toPlainString(), written(exact.doubleValue(), decimals));
      double any = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
      assertEquals(any, Double.parseDouble(written(any, CsvBuffer.EXACT)));
    }
    assertEquals("999999999999.999", written(999_999_999_999.999, 3));
    assertEquals("100000000.000001", written(100_000_000.000_001, 6));
    assertEquals("0", written(-0.0, CsvBuffer.EXACT));
    assertEquals("0", written(-1e-9, 3));
    assertEquals("", written(Double.NaN, 3));
  }

  @Test
  void numbersSurviveIfRoundingLeavesTheirTextAsItIs() throws IOException {
    Random random = new Random(2);
    int survivors = 0;
    for (int i = 0; i < 20_000; i++) {
      int decimals = random.nextInt(12);
      double value =
          BigDecimal.valueOf(
                  random.nextLong() % (long) Math.pow(10, random.nextInt(16)), random.nextInt(14))
              .doubleValue();
      if (CsvBuffer.survives(value, decimals)) {
        survivors++;
        assertEquals(written(value, CsvBuffer.EXACT), written(value, decimals));
      } else if (Math.abs(value) < 100) {
        assertNotEquals(value, Double.parseDouble(written(value, decimals)));
      }
    }
    assertEquals(10_000, survivors, 3000);
    assertTrue(CsvBuffer.survives(Double.NaN, 3) && CsvBuffer.survives(Math.PI, CsvBuffer.EXACT));
  }
}
