package fastlssm.hierarchy;

import fastlssm.Panel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Responses, their covariates, and the groups that the series belong to. A series that starts late
 * or ends early has gaps there. Immutable.
 */
public final class HierarchicalData {
  /** The name of the constant covariate. */
  static final String INTERCEPT = "intercept";

  /** Each covariate by name, in the order given. They may be longer than the responses. */
  final Map<String, Panel> covariates;

  final boolean intercept;
  final Nodes nodes;
  private final Panel responses;

  private HierarchicalData(
      Panel responses, Map<String, Panel> covariates, boolean intercept, Nodes nodes) {
    this.responses = responses;
    this.covariates = covariates;
    this.intercept = intercept;
    this.nodes = nodes;
  }

  /** Returns responses with no covariates yet, and all series under one top node. */
  public static HierarchicalData of(Panel responses) {
    return new HierarchicalData(responses, Map.of(), false, Nodes.of(responses.names(), List.of()));
  }

  /**
   * Adds a covariate, and copies its values. It must have one wherever there is a response. Where
   * it is NaN there is no forecast.
   */
  public HierarchicalData withCovariate(String name, Panel.Cells values) {
    if ((name.equals(INTERCEPT) && intercept) || covariates.containsKey(name)) {
      throw new IllegalArgumentException("two covariates are named '" + name + "'");
    }
    Panel.Cells checked =
        (step, i) -> {
          double x = values.at(step, i);
          if (Double.isInfinite(x)
              || (Double.isNaN(x) && !Double.isNaN(responses.value(step, i)))) {
            throw new IllegalArgumentException(
                "covariate '%s' is %s for series '%s' at step %d; it must be finite, or NaN where there is no response"
                    .formatted(name, x, responses.names().get(i), step));
          }
          return x;
        };
    Map<String, Panel> more = new LinkedHashMap<>(covariates);
    more.put(name, Panel.of(responses.steps(), responses.names(), checked));
    return new HierarchicalData(responses, more, intercept, nodes);
  }

  /** Adds a constant covariate. Its coefficient comes first in every state. */
  public HierarchicalData withIntercept() {
    if (covariates.containsKey(INTERCEPT)) {
      throw new IllegalArgumentException("a covariate is already named '" + INTERCEPT + "'");
    }
    return new HierarchicalData(responses, covariates, true, nodes);
  }

  /**
   * Adds a level just below the top. Call it for the smallest groups first: regions, then
   * countries.
   *
   * @param labels the group of each series
   * @throws IllegalArgumentException if it splits a smaller group
   */
  public HierarchicalData groupedBy(List<String> labels) {
    return new HierarchicalData(responses, covariates, intercept, nodes.groupedBy(labels));
  }

  /** Returns the first steps alone, to train on. */
  public HierarchicalData first(int steps) {
    if (steps < 1 || steps > responses.steps()) {
      throw new IllegalArgumentException(
          "cannot take the first " + steps + " of " + responses.steps() + " steps");
    }
    Panel start =
        Panel.of(steps, responses.names(), responses::value).withTimeline(responses.timeline());
    return new HierarchicalData(start, covariates, intercept, nodes);
  }

  /** Returns the responses. */
  public Panel responses() {
    return responses;
  }
}
