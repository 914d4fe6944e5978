package example;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.Holdout;
import fastlssm.data.TableReader;
import fastlssm.data.Weather;
import java.io.IOException;
import java.nio.file.Path;

/** Hides some readings of a table, fills them, and says how well and on which back end. */
public final class Example {
  private Example() {}

  /** Takes the table's file, or simulates weather stations without one. */
  public static void main(String[] args) throws IOException {
    Panel panel =
        args.length == 0
            ? Weather.simulate(3000, 1)
            : TableReader.withDefaults().read(Path.of(args[0])).panel();
    Holdout holdout = Holdout.of(panel, 1);
    Fit fit = StateSpaceModel.withLatentDimension(10).fit(holdout.training());
    double error = holdout.score(fit.estimates()).scattered().rmse();
    System.out.println("backend " + fit.backend());
    System.out.println("read " + panel.series() + " series, RMSE " + error + " in scattered gaps");
  }
}
