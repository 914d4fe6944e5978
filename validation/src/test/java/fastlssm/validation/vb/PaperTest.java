package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.Artificial;
import fastlssm.kernels.Backend;
import fastlssm.validation.Engines;
import fastlssm.validation.Run;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** BayesPy's bounds, and the result of the paper's artificial experiment. */
class PaperTest {
  @ParameterizedTest
  @EnumSource
  void boundsMatchBayesPy(Backend backend, @TempDir Path out) throws IOException {
    Engines.assumeSupported(backend);
    Run.of(
            "fit",
            Tables.REFERENCE.resolve("artificial.csv"),
            "--plain",
            "--no-rotation",
            "--tolerance",
            0,
            "--dim",
            8,
            "--iterations",
            20,
            "--initial-loadings",
            Tables.REFERENCE.resolve("initial-loadings.csv"),
            "--backend",
            backend,
            "--out",
            out)
        .succeeded();
    double[][] expected = Tables.cells(Tables.REFERENCE.resolve("bayespy-bounds.csv"));
    double[][] trace = Tables.cells(out.resolve("trace.csv"));
    assertEquals(20, trace.length);
    for (int i = 0; i < 20; i++) {
      assertEquals(expected[i][0], trace[i][0], 1e-9 * Math.abs(expected[i][0]));
    }
    Backend ran = backend == Backend.AUTO ? Backend.SCALAR : backend;
    assertTrue(
        Files.readString(out.resolve("summary.json")).contains("\"backend\" : \"" + ran + "\""));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void rotationConvergesTenTimesSoonerAndPrunes(long seed) {
    Panel panel = Artificial.simulate(Artificial.STEPS, seed);
    StateSpaceModel model =
        StateSpaceModel.withLatentDimension(8).plain().withTolerance(0).withSeed(seed + 100);
    Fit rotated = model.withIterations(25).fit(panel);
    Fit unrotated = model.withIterations(250).withRotation(false).fit(panel);
    assertTrue(
        rotated.bound() > unrotated.bound(), rotated.bound() + " against " + unrotated.bound());
    int kept = rotated.model().effectiveDimension();
    assertTrue(kept == 3 || kept == 4, Arrays.toString(rotated.model().relevance()));
  }
}
