package fastlssm.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import fastlssm.cli.output.CsvBuffer;
import fastlssm.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the report holds, how it shrinks, and that names stay text. */
class ReportTest {
  private static final List<String> NAMES =
      List.of("</script><img src=x>", "<!--\"'&\\", "a\u2028b 温度", "=1+1");

  private static Fit fit(Panel panel) {
    return StateSpaceModel.withLatentDimension(2).withIterations(4).fit(panel);
  }

  private static Panel awkward() {
    return Panel.of(
        200,
        NAMES,
        (n, m) ->
            m == 3 || (n + m) % 7 == 0
                ? Double.NaN
                : (m == 0 ? 1e6 : 0)
                    + (m == 1 ? 1e-6 : 1) * (Math.sin(n / 9.0) + Math.sin(n * n + m) / 5));
  }

  private static SeriesSource source(
      int steps, List<String> names, Panel.Cells reading, Panel.Cells sd, boolean gapsOnly) {
    return new SeriesSource(
        Timeline.STEPS, steps, names, reading, (n, m) -> 2, sd, gapsOnly, "Fill");
  }

  @Test
  void holdsEveryCellOfASmallPanelAtAnyOffsetAndScale() throws IOException {
    Panel panel = awkward();
    Fit fit = fit(panel);
    List<String> packed =
        ReportPage.of(FitReport.of(fit, fit.estimates(), List.of())).values("series", "data");
    for (int m = 0; m < 4; m++) {
      List<double[]> arrays = ReportPage.unpack(packed.get(m), 200);
      double tolerance = m == 1 ? 1e-10 : 1e-4;
      for (int n = 0; n < 200; n++) {
        boolean gap = Double.isNaN(panel.value(n, m));
        assertEquals(panel.value(n, m), arrays.get(0)[n], tolerance);
        assertEquals(gap ? fit.mean(n, m) : Double.NaN, arrays.get(1)[n], tolerance);
        Estimates all = fit.estimates();
        assertEquals(gap ? all.lower(n, m, 0.95) : Double.NaN, arrays.get(2)[n], tolerance);
        assertEquals(gap ? all.upper(n, m, 0.95) : Double.NaN, arrays.get(3)[n], tolerance);
      }
    }
  }

  @Test
  void marksOutliersOffTheScaleAndLeavesLongGapsEmpty() throws IOException {
    Panel panel =
        Panel.of(
            300,
            List.of("a"),
            (n, m) ->
                n / 3 == 9
                    ? 7999
                    : n / 10 == 20 ? Double.NaN : Math.sin(n / 9.0) + Math.sin(n * n) / 9);
    Fit fit = fit(panel);
    ReportPage page = ReportPage.of(FitReport.of(fit, fit.estimates().withMaxGap(5), List.of()));
    assertEquals(List.of("27", "3", "7999.0"), page.values("series", "outliers"));
    List<double[]> arrays = ReportPage.unpack(page.values("series", "data").get(0), 300);
    assertEquals(Double.NaN, arrays.get(0)[28]);
    assertEquals(fit.mean(28, 0), arrays.get(1)[28], 1e-4);
    arrays.forEach(values -> assertEquals(Double.NaN, values[205]));
  }

  @Test
  void thinsOutliersThatDoNotFit() throws IOException {
    int steps = 400_000;
    List<Outlier> outliers =
        IntStream.range(0, steps).mapToObj(n -> new Outlier(n, 0, -n / 7e200, 0, 1)).toList();
    SeriesSource source =
        new SeriesSource(
            Timeline.STEPS,
            steps,
            List.of("a"),
            (n, m) -> Double.NaN,
            (n, m) -> n,
            (n, m) -> new double[] {0, n},
            List.of(),
            0,
            outliers,
            true,
            "Fill");
    assertTrue(
        ReportPage.of(new Page("", "").series(source, 1))
            .html()
            .contains("Only some of the outliers"));
  }

  @Test
  void namesStayTextInThePage() throws IOException {
    Fit fit = fit(awkward());
    ReportPage page =
        ReportPage.of(FitReport.of(fit, fit.estimates(), NAMES).table(NAMES, List.of(NAMES)));
    assertEquals(NAMES, page.values("series", "names"));
    assertEquals(NAMES, page.values("gaps", "rows"));
    assertEquals(NAMES, page.values("matrix", "columns"));
    for (String raw : List.of("<img", "<!--", "\u2028", "http:", "https:")) {
      assertFalse(page.html().contains(raw), raw);
    }
    assertTrue(page.html().contains("<li>&#60;/script&#62;&#60;img src=x&#62;</li>"));
  }

  @Test
  void namesStayTextInJsonAndSpreadsheets() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Json.write(out, Map.of("names", NAMES));
    assertEquals(NAMES, ReportPage.valuesIn(out.toString(StandardCharsets.UTF_8), "names"));
    out.reset();
    CsvBuffer csv = new CsvBuffer();
    List.of("=1+1", "+a", "-a", "@a", " =a", "\ta", "-5", "a;=b", "a\n\"b\"").forEach(csv::text);
    csv.endRow().drainTo(out);
    assertEquals(
        "'=1+1,'+a,'-a,'@a,' =a,\"'\ta\",-5,\"a;'=b\",\"a\n\"\"b\"\"\"\n",
        out.toString(StandardCharsets.UTF_8));
  }

  @Test
  void saysWhatWasFittedAndOmitsTheTraceWithoutAFit() throws IOException {
    Fit fit = fit(awkward());
    ReportPage page = ReportPage.of(FitReport.of(fit, fit.estimates(), List.of()));
    assertTrue(page.html().contains("limit of iterations"));
    assertTrue(page.html().contains("<aside><h2>" + fit.warnings().size() + " warning"));
    assertTrue(page.values("lines", "y").contains(Double.toString(fit.trace().get(0).bound())));
    String fill =
        ReportPage.of(FitReport.of(fit.model(), fit.estimates(), List.of("odd"), List.of())).html();
    assertTrue(fill.contains("<li>odd</li>"));
    assertFalse(fill.contains("data-chart=\"lines\""));
  }

  @Test
  void countsEveryStartWhicheverOneWins() throws IOException {
    Set<Integer> winners = new HashSet<>();
    for (int seed = 1; seed <= 4; seed++) {
      Fit fit =
          StateSpaceModel.withLatentDimension(2)
              .withIterations(4)
              .withRestarts(5)
              .withSeed(seed)
              .fit(awkward());
      winners.add(fit.trace().get(0).restart());
      String html = ReportPage.of(FitReport.of(fit, fit.estimates(), List.of())).html();
      assertTrue(html.contains("The best of its 5 starts ran 4 iterations"));
    }
    assertTrue(winners.stream().anyMatch(start -> start < 5), winners.toString());
  }

  @Test
  void takesOneStepOfOneSeries() throws IOException {
    Panel panel = Panel.of(new double[][] {{7}});
    ReportPage page =
        ReportPage.of(
            new Page("", "")
                .gaps(panel)
                .series(source(1, panel.names(), panel::value, (n, m) -> 1, true), 1));
    assertEquals(7, ReportPage.unpack(page.values("series", "data").get(0), 1).get(0)[0]);
  }

  @Test
  void binsKeepOneSpikeAndOneGapAndAskForFewDeviations() throws IOException {
    List<String> names = IntStream.range(0, 30).mapToObj(m -> "s" + m).toList();
    Panel panel =
        Panel.of(90_000, names, (n, m) -> m > 0 || n == 70_001 ? Double.NaN : n == 12_345 ? 99 : 0);
    AtomicLong asked = new AtomicLong();
    Panel.Cells sd = (n, m) -> Math.signum((double) asked.incrementAndGet());
    ReportPage page =
        ReportPage.of(
            new Page("", "").gaps(panel).series(source(90_000, names, panel::value, sd, true), 1));
    int width = page.number("series", "width");
    List<double[]> bins =
        ReportPage.unpack(page.values("series", "bins").get(0), 89_999 / width + 1);
    assertEquals(99, bins.get(1)[12_345 / width], 1e-9);
    assertEquals(1, bins.get(6)[70_001 / width], 1e-9);
    assertEquals(3.96, bins.get(5)[70_001 / width], 1e-3);
    int into = 70_001 - Integer.parseInt(page.values("series", "from").get(2));
    assertEquals(
        2,
        ReportPage.unpack(page.values("series", "data").get(2), page.number("series", "length"))
            .get(1)[into]);
    assertTrue(asked.get() < panel.missing() / 3, asked + " deviations");
    assertTrue(page.html().contains("bins of " + width + " steps"));
    assertTrue(ReportPage.unpack(page.values("gaps", "data").get(0), 30 * 900).get(0)[700] > 0);
  }

  @Test
  void staysUnderTheLimitWhateverItIsGiven() throws IOException {
    List<String> names = IntStream.range(0, 9000).mapToObj(m -> "😀<".repeat(300) + m).toList();
    double[] x = IntStream.range(0, 50_000).mapToDouble(i -> i / 7.0).toArray();
    Panel panel = Panel.of(300, names, (n, m) -> n % 2 == 0 ? Double.NaN : n);
    Page page =
        new Page("", "")
            .warnings(names)
            .gaps(panel)
            .matrix(names, names, (j, m) -> 1)
            .lines("x", "y", Collections.nCopies(50, new Line("a", x, x)))
            .series(source(300, names, panel::value, (n, m) -> 1, false), 1);
    ReportPage written = ReportPage.of(page);
    assertTrue(written.html().contains("of 9,000 series."));
    assertTrue(written.values("series", "names").get(12).endsWith("<12"));
    for (int i = 0; i < 20; i++) {
      page.list(names);
    }
    assertTrue(ReportPage.of(page).html().contains(" parts."));
  }
}
