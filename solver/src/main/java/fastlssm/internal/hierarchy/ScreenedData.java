package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import fastlssm.internal.outliers.RegressionOutliers;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * A caller's data with the spikes turned into gaps.
 *
 * @param data what is left
 * @param outliers the steps that each series lost
 */
public record ScreenedData(TreeData data, List<BitSet> outliers) {
  private static final int MOST_NAMED = 10;

  /** Screens the responses given the design's covariates, or if not {@code enabled} keeps all. */
  public static ScreenedData of(TreeData data, Design design, boolean enabled) {
    Panel y = data.responses();
    if (!enabled) {
      return new ScreenedData(data, Stream.generate(BitSet::new).limit(y.series()).toList());
    }
    design.require(data);
    BitSet[] spikes =
        RegressionOutliers.find(y, design.columns(data), new Plan(ScalarArithmetic.INSTANCE, 1));
    Panel kept =
        Panel.of(y.steps(), y.names(), (t, i) -> spikes[i].get(t) ? Double.NaN : y.value(t, i))
            .withTimeline(y.timeline());
    return new ScreenedData(
        new TreeData(kept, data.covariates(), data.intercept(), data.nodes()), List.of(spikes));
  }

  /** Returns a warning that names the first few outliers, or none if there are none. */
  public List<String> warnings() {
    Panel y = data.responses();
    List<String> places = new ArrayList<>();
    for (int i = 0; i < y.series(); i++) {
      String name = y.names().get(i);
      outliers.get(i).stream()
          .forEach(t -> places.add("'" + name + "' at " + y.timeline().label(t)));
    }
    int more = places.size() - MOST_NAMED;
    return places.isEmpty()
        ? List.of()
        : List.of(
            "outliers were left out of the fit: "
                + String.join(", ", places.subList(0, Math.min(places.size(), MOST_NAMED)))
                + (more > 0 ? " and " + more + " more" : ""));
  }
}
