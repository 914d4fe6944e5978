package example;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import java.util.Random;

/** Fills the gaps in some waves, and says which back end did it. */
public final class Example {
  private Example() {}

  /** Takes no arguments. */
  public static void main(String[] args) {
    Random random = new Random(1);
    double[][] values = new double[5000][12];
    for (int step = 0; step < values.length; step++) {
      for (int series = 0; series < 12; series++) {
        double reading = Math.sin(step / 9.0 + series) + 0.1 * random.nextGaussian();
        values[step][series] = step % 12 == series ? Double.NaN : reading;
      }
    }
    Fit fit = StateSpaceModel.withLatentDimension(10).fit(Panel.of(values));
    System.out.println("backend " + fit.backend());
    System.out.println("filled " + fit.mean(14, 2) + " where the truth is " + Math.sin(14 / 9.0 + 2));
  }
}
