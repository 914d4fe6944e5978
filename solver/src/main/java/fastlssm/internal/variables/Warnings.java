package fastlssm.internal.variables;

import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What the user should know of how their series are read. */
public final class Warnings {
  private Warnings() {}

  /** Warns where a series does not behave as it is taken to. */
  public static void doubts(
      Variable v, List<double[]> raw, List<double[]> kept, Consumer<String> warn) {
    long outside = 0;
    long backwards = 0;
    boolean limited = !v.range().equals(Range.ALL) || v.kind().direction() != 0;
    for (double[] piece : limited ? kept : List.<double[]>of()) {
      double previous = Double.NaN;
      for (double y : piece) {
        if (!Double.isNaN(y)) {
          outside += y < v.range().low() || y > v.range().high() ? 1 : 0;
          backwards += v.kind().direction() * (y - previous) < 0 ? 1 : 0;
          previous = y;
        }
      }
    }
    String subject = "series '" + v.name() + "' ";
    if (outside > 0) {
      warn.accept(subject + "has " + outside + " reading(s) that are not " + v.range().describe());
    }
    if (backwards > 0) {
      warn.accept(
          subject + "falls " + backwards + " time(s); each is taken as a reset of the total");
    }
    if (v.kind() == Variable.Kind.LEVEL && Angle.wraps(raw)) {
      warn.accept(
          subject
              + "jumps as a direction in degrees does; if it is one, name it with --angles (in"
              + " Java, withAngles)");
    }
  }

  /** Returns a warning for each series that has outliers, given its readings with and without. */
  public static List<String> outliers(Sequences raw, Sequences kept) {
    List<String> warnings = new ArrayList<>();
    for (int m = 0; m < raw.names().size(); m++) {
      long count = 0;
      int longest = 0;
      String first = "";
      for (int s = 0; s < raw.frames().size(); s++) {
        double[] all = raw.pieces(m).get(s);
        double[] rest = kept.pieces(m).get(s);
        int run = 0;
        double previous = Double.NaN;
        for (int n : Gaps.hidden(all, rest)) {
          first = count++ == 0 ? raw.frames().get(s).timeline().label(n) : first;
          run = all[n] == previous ? run + 1 : 1;
          longest = Math.max(longest, run);
          previous = all[n];
        }
      }
      if (count > 0) {
        warnings.add(
            "series '"
                + raw.names().get(m)
                + "' "
                + (longest >= 10 ? "may be stuck, with " + longest + " equal readings, and " : "")
                + "has "
                + count
                + (count == 1 ? " outlier, at " : " outliers, the first at ")
                + first
                + "; the estimates do not use "
                + (count == 1 ? "it" : "them"));
      }
    }
    return warnings;
  }
}
