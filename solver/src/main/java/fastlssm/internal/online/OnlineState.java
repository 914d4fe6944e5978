package fastlssm.internal.online;

import fastlssm.internal.outliers.Gate;
import fastlssm.online.OnlineModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * All that a filter carries from row to row. An update makes a new one.
 *
 * @param posterior the belief, given the readings that were let in
 * @param gates one for each series; they stay as they began if the model trusts every reading
 */
public record OnlineState(OnlinePosterior posterior, List<Gate> gates) {
  /** Pairs a belief with gates that have seen nothing. */
  public static OnlineState of(OnlinePosterior posterior) {
    return new OnlineState(
        posterior, Collections.nCopies(posterior.origins().length, Gate.initial(false)));
  }

  /** Returns the state after one more row, whose outliers count as gaps. */
  public OnlineState after(OnlineModel model, double[] readings) {
    if (!model.outliers()) {
      return new OnlineState(posterior.after(model, readings), gates);
    }
    PredictiveMoments predicted = PredictiveMoments.of(model, posterior);
    double[] deviations = predicted.standardDeviation();
    double[] errors = new double[readings.length];
    for (int m = 0; m < readings.length; m++) {
      // A reading whose square overflows is not judged, so that the update refuses it.
      boolean usable = Double.isFinite(readings[m] * readings[m]);
      errors[m] = usable ? (readings[m] - predicted.mean()[m]) / deviations[m] : Double.NaN;
    }
    List<Gate> next = Gate.after(gates, readings, errors);
    double[] kept = new double[readings.length];
    Arrays.setAll(kept, m -> next.get(m).leftOut() ? Double.NaN : readings[m]);
    return new OnlineState(posterior.after(model, kept), next);
  }
}
