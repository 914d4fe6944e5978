package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.List;

/**
 * The roles of a long table's columns, beside the series and the time.
 *
 * @param response the column to forecast
 * @param covariates those that explain it
 * @param groups those that name each series' groups, the smallest first
 */
public record RegressionColumns(String response, List<String> covariates, List<String> groups) {
  /** Returns the response's column, and then the covariates'. */
  List<Integer> numbers(List<String> names, Remarks remarks) {
    List<Integer> columns =
        new ArrayList<>(List.of(Names.find(names, response, "response", remarks)));
    columns.addAll(Names.find(names, covariates, "covariates", remarks));
    return columns;
  }

  List<Integer> labels(List<String> names, Remarks remarks) {
    return Names.find(names, groups, "group", remarks);
  }
}
