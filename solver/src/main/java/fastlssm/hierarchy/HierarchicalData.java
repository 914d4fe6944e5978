package fastlssm.hierarchy;

import fastlssm.Panel;
import fastlssm.internal.hierarchy.NamedTree;
import fastlssm.internal.hierarchy.TreeData;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Responses, their covariates, and the groups that the series belong to. A series that starts late
 * or ends early has gaps there. Immutable.
 */
public final class HierarchicalData {
  final TreeData contents;

  private HierarchicalData(
      Panel responses, Map<String, Panel> covariates, boolean intercept, NamedTree nodes) {
    contents = new TreeData(responses, covariates, intercept, nodes);
  }

  /**
   * Returns responses with no covariates yet, and all series under one top node.
   *
   * @param responses y, T steps of M series, with NaN for a gap
   */
  public static HierarchicalData of(Panel responses) {
    return new HierarchicalData(
        responses, Map.of(), false, NamedTree.of(responses.names(), List.of()));
  }

  /**
   * Adds a covariate, and copies its values. It must have one wherever there is a response. Where
   * it is NaN there is no forecast.
   *
   * @param name one that no other covariate has
   * @param values x at each of the T steps and M series, in its own units
   */
  public HierarchicalData withCovariate(String name, Panel.Cells values) {
    if ((name.equals(TreeData.INTERCEPT) && contents.intercept())
        || contents.covariates().containsKey(name)) {
      throw new IllegalArgumentException("two covariates are named '" + name + "'");
    }
    Panel.Cells checked =
        (step, i) -> {
          double x = values.at(step, i);
          if (Double.isInfinite(x)
              || (Double.isNaN(x) && !Double.isNaN(contents.responses().value(step, i)))) {
            throw new IllegalArgumentException(
                "covariate '%s' is %s for series '%s' at step %s; it must be finite, or NaN where there is no response"
                    .formatted(name, x, contents.responses().names().get(i), step));
          }
          return x;
        };
    Map<String, Panel> more = new LinkedHashMap<>(contents.covariates());
    more.put(name, Panel.of(contents.responses().steps(), contents.responses().names(), checked));
    return new HierarchicalData(contents.responses(), more, contents.intercept(), contents.nodes());
  }

  /** Adds a constant covariate. Its coefficient comes first in every state. */
  public HierarchicalData withIntercept() {
    if (contents.covariates().containsKey(TreeData.INTERCEPT)) {
      throw new IllegalArgumentException(
          "a covariate is already named '" + TreeData.INTERCEPT + "'");
    }
    return new HierarchicalData(
        contents.responses(), contents.covariates(), true, contents.nodes());
  }

  /**
   * Adds a level just below the top. Call it for the smallest groups first: regions, then
   * countries.
   *
   * @param labels M names, the group of each series in the responses' order
   * @throws IllegalArgumentException if it splits a smaller group
   */
  public HierarchicalData groupedBy(List<String> labels) {
    return new HierarchicalData(
        contents.responses(),
        contents.covariates(),
        contents.intercept(),
        contents.nodes().groupedBy(labels));
  }

  /**
   * Returns the first steps alone, to train on.
   *
   * @param steps how many, from 1 to T
   */
  public HierarchicalData first(int steps) {
    if (steps < 1 || steps > contents.responses().steps()) {
      throw new IllegalArgumentException(
          "cannot take the first " + steps + " of " + contents.responses().steps() + " steps");
    }
    Panel start =
        Panel.of(steps, contents.responses().names(), contents.responses()::value)
            .withTimeline(contents.responses().timeline());
    return new HierarchicalData(
        start, contents.covariates(), contents.intercept(), contents.nodes());
  }

  /** Returns the responses. */
  public Panel responses() {
    return contents.responses();
  }
}
