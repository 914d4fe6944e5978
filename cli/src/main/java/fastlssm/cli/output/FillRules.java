package fastlssm.cli.output;

import fastlssm.Estimates;
import fastlssm.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What the tables of a fit or a fill hold.
 *
 * @param listOutliers whether there is an outliers.csv
 * @param replaceOutliers whether filled.csv has an estimate in place of each outlier
 * @param maxGap the longest gap that is filled, in steps
 * @param interval the probability between lower.csv and upper.csv, if they are wanted
 */
public record FillRules(
    boolean listOutliers, boolean replaceOutliers, OptionalInt maxGap, OptionalDouble interval) {
  /** The rules when no option is given. */
  public static final FillRules DEFAULT =
      new FillRules(true, false, OptionalInt.empty(), OptionalDouble.empty());

  /** Returns the estimates as the tables show them. */
  public Estimates applyTo(Estimates estimates) {
    Estimates shown = replaceOutliers ? estimates.withOutliersReplaced() : estimates;
    return maxGap.isPresent() ? shown.withMaxGap(maxGap.getAsInt()) : shown;
  }

  /** Returns the number of cells that are empty only because their gap is too long. */
  long leftEmpty(Estimates estimates) {
    Panel panel = estimates.panel();
    Estimates shown = applyTo(estimates);
    long cells = 0;
    for (int m = 0; maxGap.isPresent() && m < panel.series(); m++) {
      boolean modelled = !Double.isNaN(estimates.mean(0, m));
      for (int step = 0; modelled && step < panel.steps(); step++) {
        cells += Double.isNaN(shown.filled(step, m)) ? 1 : 0;
      }
    }
    return cells;
  }

  /** Returns what these rules did to some panels, for the terminal and the report. */
  public List<String> notes(List<Estimates> all) {
    List<String> notes = new ArrayList<>();
    long outliers = all.stream().mapToLong(estimates -> estimates.outliers().size()).sum();
    if (outliers > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "outliers.csv lists %,d outlier%s; %s, and --no-outliers trusts every reading",
              outliers,
              outliers == 1 ? "" : "s",
              replaceOutliers
                  ? "filled.csv has estimates in their place"
                  : "filled.csv keeps the readings unless --replace-outliers is given"));
    }
    long empty = all.stream().mapToLong(this::leftEmpty).sum();
    if (empty > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "--max-gap %d leaves %,d cell%s empty",
              maxGap.getAsInt(),
              empty,
              empty == 1 ? "" : "s"));
    }
    return notes;
  }
}
