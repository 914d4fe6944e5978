package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import java.util.Map;

/**
 * A caller's data, in their own units.
 *
 * @param responses y, with NaN for a gap
 * @param covariates each by name, in the order given; they may be longer than the responses
 * @param intercept whether a constant covariate comes before them
 * @param nodes the groups that the series belong to
 */
public record TreeData(
    Panel responses, Map<String, Panel> covariates, boolean intercept, NamedTree nodes) {
  /** The name of the constant covariate. */
  public static final String INTERCEPT = "intercept";
}
