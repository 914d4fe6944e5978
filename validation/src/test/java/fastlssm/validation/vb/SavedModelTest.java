package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.PanelSummary;
import fastlssm.PanelSums;
import fastlssm.SharedFit;
import fastlssm.StateSpaceModel;
import fastlssm.data.Weather;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.validation.Dense;
import fastlssm.validation.Run;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saving, applying and resuming a model, and fitting one to several sequences. */
class SavedModelTest {
  private static final StateSpaceModel MODEL =
      StateSpaceModel.withLatentDimension(3).withTolerance(0).withIterations(8);
  private static final Path STORED = Path.of("src/test/resources/stored/model-v1");
  private final Panel weather = Weather.simulate(900, 1);
  @TempDir Path folder;

  private static void assertSameEstimates(Estimates expected, Estimates actual, double tolerance) {
    for (int m = 0; m < actual.panel().series(); m++) {
      int own = expected.panel().names().indexOf(actual.panel().names().get(m));
      for (int n = 0; n < actual.panel().steps(); n++) {
        assertEquals(expected.mean(n, own), actual.mean(n, m), tolerance);
        assertEquals(expected.standardDeviation(n, own), actual.standardDeviation(n, m), tolerance);
      }
    }
  }

  @Test
  void roundTripIsExactAndSeriesAreMatchedByName() throws IOException {
    // A model with a cycle needs the times of the data that it is applied to.
    Fit fit = MODEL.withPeriods(144).withThreads(1).fit(weather);
    fit.model().write(folder.resolve("a.json"));
    FittedModel loaded = FittedModel.read(folder.resolve("a.json"));
    loaded.write(folder.resolve("b.json"));
    assertEquals(-1, Files.mismatch(folder.resolve("a.json"), folder.resolve("b.json")));
    assertEquals(fit.forecast(50).upper(49, 3, 0.9), loaded.forecast(50).upper(49, 3, 0.9));
    List<String> reversed = new ArrayList<>(weather.names());
    Collections.reverse(reversed);
    Panel turned =
        Panel.of(900, reversed, (n, m) -> weather.value(n, 65 - m))
            .withTimeline(weather.timeline());
    assertSameEstimates(fit.estimates(), loaded.apply(turned, Execution.of(fit.backend(), 1)), 0);

    Panel few = Panel.of(900, List.of("new", "station-02"), weather::value);
    Estimates partial = loaded.apply(few.withTimeline(weather.timeline()));
    assertTrue(partial.warnings().get(0).contains("'new'") && Double.isNaN(partial.mean(0, 0)));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> loaded.apply(few))
            .getMessage()
            .contains("10m"));
  }

  @Test
  void resumingIsLikeNeverStopping() throws IOException {
    MODEL.fit(weather).model().write(folder.resolve("half.json"));
    Fit whole = MODEL.withIterations(16).fit(weather);
    Fit resumed =
        StateSpaceModel.resuming(FittedModel.read(folder.resolve("half.json")))
            .withTolerance(0)
            .withIterations(8)
            .fit(weather);
    assertEquals(whole.bound(), resumed.bound());
    assertSameEstimates(whole.estimates(), resumed.estimates(), 0);
    assertEquals(whole.forecast(200).upper(199, 3, 0.9), resumed.forecast(200).upper(199, 3, 0.9));
  }

  @Test
  void mergedSumsMatchOneFitOfAllTheSequences() {
    List<Panel> panels =
        Arrays.stream(new Problem(1, 2, 6, 0.3, 120, 1, 45).values).map(Panel::of).toList();
    StateSpaceModel model = MODEL.plain().withScaling(true).withIterations(60);
    Fit together = model.fit(panels);
    SharedFit apart =
        model.fitFromSums(
            panels.stream().map(PanelSummary::of).reduce(PanelSummary::plus).orElseThrow(),
            current ->
                panels.stream()
                    .map(p -> current.sums(p, Execution.of(Backend.VECTOR, 1)))
                    .reduce(PanelSums::plus)
                    .orElseThrow());
    assertEquals(together.bound(), apart.bound(), 1e-8);
    assertSameEstimates(together.allEstimates().get(2), apart.model().apply(panels.get(2)), 1e-8);
  }

  @Test
  void versionOneStillGivesItsNumbers() throws IOException {
    Run.of("forecast", STORED.resolve("model.json"), "--steps", 3, "--out", folder).succeeded();
    for (String name : List.of("forecast.csv", "sd.csv")) {
      Dense.assertClose(
          Dense.flat(new SimpleMatrix(Tables.cells(STORED.resolve(name)))),
          Dense.flat(new SimpleMatrix(Tables.cells(folder.resolve(name)))),
          1e-12,
          name);
    }
  }

  @Test
  void badFilesAreRefusedWithTheCause() throws IOException {
    String good = Files.readString(STORED.resolve("model.json"));
    Map<String, String> cases =
        Map.of(
            good.substring(0, good.length() / 2),
            "truncated",
            "",
            "empty",
            "{\"a\": 1}",
            "not a fastlssm-model",
            "time,a\n1,2\n",
            "not a fastlssm-model",
            good.replace("\"version\" : 1", "\"version\" : 3"),
            "newer",
            good.replace("\"dim\" : 2", "\"dim\" : 3"),
            "series[0].loadings");
    for (Map.Entry<String, String> bad : cases.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.json"), bad.getKey());
      Run.of("forecast", file, "--steps", 3, "--out", folder).refused("bad.json", bad.getValue());
    }
  }

  @Test
  void fillRepeatsTheFitOfEachOfSeveralFiles() throws IOException {
    Path first = folder.resolve("a.csv");
    Path second = folder.resolve("b.csv");
    Run.of("simulate", "artificial", "--steps", 200, "--out", first).succeeded();
    Run.of("simulate", "artificial", "--steps", 90, "--out", second).succeeded();
    Run.of("fit", first, second, "--iterations", 5, "--out", folder.resolve("fit")).succeeded();
    Run.of(
            "fill",
            second,
            "--model",
            folder.resolve("fit/model.json"),
            "--out",
            folder.resolve("fill"))
        .succeeded();
    for (String name : List.of("filled", "sd")) {
      Dense.assertClose(
          Dense.flat(new SimpleMatrix(Tables.cells(folder.resolve("fit/" + name + "-2.csv")))),
          Dense.flat(new SimpleMatrix(Tables.cells(folder.resolve("fill/" + name + ".csv")))),
          1e-7,
          name);
    }
    Run.of(
            "fit",
            first,
            "--resume",
            folder.resolve("fit/model.json"),
            "--iterations",
            2,
            "--out",
            folder.resolve("more"))
        .succeeded();
  }
}
