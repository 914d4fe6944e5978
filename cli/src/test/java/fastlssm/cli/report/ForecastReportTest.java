package fastlssm.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ForecastReportTest {
  private static final double[] PROBABILITIES = {0.95, 0.8, 0.5};
  private static final Panel PANEL =
      Panel.of(200, List.of("a", "b"), (n, m) -> Math.sin(n / 3.0 + m) + Math.sin(n * n));
  private static final Fit FIT =
      StateSpaceModel.withLatentDimension(1).plain().withIterations(3).fit(PANEL);

  private static ReportPage page(Forecast forecast) throws IOException {
    History history = History.of(FIT.estimates(), forecast, "the table");
    return ReportPage.of(ForecastReport.of(forecast, history, List.of(), List.of()));
  }

  @Test
  void theFanHoldsTheForecastsOwnIntervalsAfterTheReadings() throws IOException {
    Forecast forecast = FIT.forecast(10);
    ReportPage page = page(forecast);
    List<double[]> arrays = ReportPage.unpack(page.values("series", "data").get(1), 210);
    assertEquals(200, page.number("series", "origin"));
    assertEquals(PANEL.value(199, 1), arrays.get(0)[199], 1e-4);
    assertEquals(forecast.mean(0, 1), arrays.get(1)[200], 1e-4);
    for (int k = 0; k < PROBABILITIES.length; k++) {
      assertEquals(forecast.lower(9, 1, PROBABILITIES[k]), arrays.get(2 + 2 * k)[209], 1e-4);
      assertEquals(forecast.upper(9, 1, PROBABILITIES[k]), arrays.get(3 + 2 * k)[209], 1e-4);
    }
  }

  @Test
  void aForecastTooLongForThePageKeepsItsFanInBins() throws IOException {
    Forecast forecast = FIT.forecast(130_000);
    ReportPage page = page(forecast);
    int width = page.number("series", "width");
    assertTrue(width > 1);
    List<double[]> arrays =
        ReportPage.unpack(page.values("series", "bins").get(0), Bins.count(130_200, width));
    for (int k = 0; k < PROBABILITIES.length; k++) {
      assertEquals(forecast.upper(99_999, 0, PROBABILITIES[k]), arrays.get(5 + 2 * k)[500], 1e-3);
    }
  }
}
