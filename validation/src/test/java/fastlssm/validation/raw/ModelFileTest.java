package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.factors;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model file holds everything that the default fit can assume or choose. */
class ModelFileTest {
  private static final Panel PANEL = panel();
  private static final StateSpaceModel MODEL =
      StateSpaceModel.withLatentDimension(3)
          .withAngles("s0")
          .withTransform(Transformation.LOG)
          .withResidualModel(ResidualModel.JOINT)
          .withLocalClock(true);
  private static final Fit FIT = MODEL.fit(PANEL);

  /** Returns a direction, a total, a capped series, a trend, a weekly pattern and a constant. */
  private static Panel panel() {
    return factors(1, 900, 6)
        .map(
            (n, m, y) ->
                switch (m) {
                  case 0 -> (720 + 40 * y) % 360;
                  case 1 -> 10 * n + y;
                  case 2 -> Math.min(100, 92 + 9 * y + 5 * Math.sin(2 * Math.PI * n / 12));
                  case 3 -> y - 0.03 * n;
                  case 4 -> Math.exp(0.3 * y + (n / 12 % 7 < 5 ? 2 : 0));
                  default -> 7;
                })
        .every(Duration.ofHours(2))
        .gappy(1, 15)
        .faulty((n, m, y) -> m == 3 && n % 300 == 100 ? -9999 : y)
        .given()
        .withLocalClock(ZoneId.of("Europe/Berlin").getRules());
  }

  private static String text(FittedModel model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    model.write(out);
    return out.toString(StandardCharsets.UTF_8);
  }

  private static FittedModel read(String text) throws IOException {
    return FittedModel.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static void assertVersion(int version, String text) {
    assertTrue(text.replace(" ", "").contains("\"version\":" + version + ","));
  }

  @Test
  void everyFeatureIsStored() throws IOException {
    String text = text(FIT.model());
    assertVersion(2, text);
    for (String key :
        "angle rising high knee phi trend profiles outliers totals clock reach".split(" ")) {
      assertTrue(text.contains('"' + key + '"'), key);
    }
    assertEquals(FIT.model().assumptions(), read(text).assumptions());
  }

  @ParameterizedTest
  @CsvSource({"JOINT, LOG", "SEPARATE, SQRT", "WALK, NONE"})
  void aSavedModelRepeatsTheFit(ResidualModel residuals, Transformation transform)
      throws IOException {
    Fit fit = MODEL.withResidualModel(residuals).withTransform(transform).fit(PANEL);
    String text = text(fit.model());
    FittedModel saved = read(text);
    assertEquals(text, text(saved));
    assertEquals(Optional.of(residuals), saved.residualModel());

    Estimates again = saved.apply(PANEL);
    assertEquals(fit.estimates().outliers().size(), again.outliers().size());
    Forecast expected = fit.forecast(30);
    Forecast stored = saved.forecast(30);
    Forecast applied = again.forecast(30);
    for (int m = 0; m < PANEL.series(); m++) {
      for (int n = 0; n < PANEL.steps(); n++) {
        assertEquals(fit.mean(n, m), again.mean(n, m), 1e-7);
        assertEquals(fit.standardDeviation(n, m), again.standardDeviation(n, m), 1e-7);
      }
      for (int h = 0; h < 30; h++) {
        assertEquals(expected.mean(h, m), stored.mean(h, m));
        assertEquals(expected.upper(h, m, 0.9), stored.upper(h, m, 0.9));
        assertEquals(expected.upper(h, m, 0.9), applied.upper(h, m, 0.9), 1e-7);
      }
    }
  }

  @Test
  void aResumedFitKeepsTheChoicesAndRaisesTheBound() throws IOException {
    Fit brief = MODEL.withIterations(2).fit(PANEL);
    Fit further = StateSpaceModel.resuming(read(text(brief.model()))).withIterations(10).fit(PANEL);
    assertBelow(further.trace().get(0).bound(), brief.bound());
    assertEquals(brief.model().assumptions(), further.model().assumptions());
    assertEquals(brief.model().cycles(), further.model().cycles());
    assertEquals(brief.model().residualModel(), further.model().residualModel());
    assertTrue(further.model().followsLocalClock() && further.model().calibrated());
    assertEquals(brief.estimates().outliers().size(), further.estimates().outliers().size());
  }

  @ParameterizedTest
  @CsvSource({
    "version, 3, version",
    "kind, '\"spiral\"', kind",
    "knee, -1, knee",
    "row, 99, rows",
    "phi, 1.5, persistence",
    "high, -1e9, bound",
    "residuals, '\"auto\"', residuals",
    "reach, null, reach",
    "slope, '\"steep\"', slope"
  })
  void aDamagedFileIsRefusedWithTheCause(String key, String value, String cause)
      throws IOException {
    String damaged =
        text(FIT.model()).replaceFirst("\"" + key + "\" ?: ?[^,}]+", "\"" + key + "\":" + value);
    String message = assertThrows(IllegalArgumentException.class, () -> read(damaged)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void aPlainModelIsStillVersionOne() throws IOException {
    Panel panel = factors(2, 100, 3).given();
    StateSpaceModel plain = StateSpaceModel.withLatentDimension(2).plain().withIterations(3);
    assertVersion(1, text(plain.fit(panel).model()));
    assertVersion(1, text(plain.withScaling(true).fit(panel).model()));
    assertVersion(2, text(plain.withBounds(-9, 9).fit(panel).model()));
  }

  @Test
  void theScreenIsSwitchedOffAndOnAgain() {
    Panel spiked =
        FIT.estimates()
            .panel()
            .withCells((n, m) -> n == 40 && m == 2 ? 1e6 : FIT.estimates().panel().value(n, m));
    FittedModel trusting = FIT.model().withOutliers(false);
    assertEquals(List.of(), trusting.apply(spiked).outliers());
    assertTrue(
        trusting.withOutliers(true).apply(spiked).outliers().stream()
            .anyMatch(o -> o.step() == 40));
    assertEquals(Map.of("s0", 360.0), trusting.angles());
  }

  @Test
  void aLastSlopeThatIsLeftOutIsZero() throws IOException {
    String text = text(FIT.model());
    String last = "(\"slopes\" : \\[[^\\]]*),[^,\\]]*\\]";
    String zero = text.replaceFirst(last, "$1, 0.0 ]");
    assertNotEquals(text, zero);
    assertEquals(zero, text(read(text.replaceFirst(last, "$1 ]"))));
  }
}
