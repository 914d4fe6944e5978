package fastlssm.data.internal.table;

import fastlssm.data.TableReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a table. {@link TableReader} describes each field. An empty list or a
 * null leaves the matter to the reader.
 */
public final class ReadOptions implements Cloneable {
  public List<String> time = List.of();
  public List<String> columns = List.of();
  public List<String> missing = List.of();
  public List<String> keep = List.of();
  public List<String> series = List.of();
  public List<String> value = List.of();
  public TableReader.@Nullable DateOrder dateOrder;
  public @Nullable Character decimal;
  public @Nullable Charset encoding;
  public @Nullable String sheet;
  public @Nullable Character separator;
  public @Nullable Integer header;
  public List<Integer> skip = List.of();
  public @Nullable Boolean transpose;
  public @Nullable String step;
  public TableReader.@Nullable Repeats repeats;

  /** Whether counters, identifiers and flags are series too, for a caller that picks its own. */
  public boolean everyColumn;

  /** Series that a model needs, whose columns are not left out for their role. */
  public List<String> needed = List.of();

  /** The roles of further columns, which replace {@link #value}. */
  public @Nullable RegressionColumns regression;

  /**
   * Whether the options come from the command line. Messages then name its flags, and a value of
   * {@link #missing} or {@link #keep} may be a list with commas.
   */
  public boolean commandLine;

  @Override
  public ReadOptions clone() {
    try {
      return (ReadOptions) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns the options for a transposed table, whose labels have become the series' names. */
  ReadOptions transposed() {
    ReadOptions rest = clone();
    rest.time = List.of("time");
    rest.series = List.of();
    rest.everyColumn = true;
    return rest;
  }

  /** Returns whether the columns of readings are given, and not left to the reader. */
  boolean namesReadings() {
    return !columns.isEmpty() || !value.isEmpty() || regression != null;
  }

  /** Returns the columns that are text, whatever they hold. */
  List<Integer> labels(List<String> names, Remarks remarks) {
    List<Integer> labels = new ArrayList<>(Names.find(names, series, "series", remarks));
    labels.addAll(regression == null ? List.of() : regression.labels(names, remarks));
    return labels;
  }

  /** Returns the columns of a long table that must hold numbers. */
  List<Integer> numbers(List<String> names, Remarks remarks) {
    return regression == null
        ? Names.find(names, value, "value", remarks)
        : regression.numbers(names, remarks);
  }
}
