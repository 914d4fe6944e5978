package fastlssm.cli.table;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a table. An empty list or a null leaves the matter to the reader. A
 * column is given by its name, or by its position from 1.
 *
 * @param time the columns of the time, or the one word "none"
 * @param columns the series to keep
 * @param missing further markers of a gap
 * @param keep numbers that are readings though they look like sentinels, or "all"
 * @param series in long form, the columns that name the series
 * @param value in long form, the columns of the readings
 * @param dateOrder the order of the numbers in a date
 * @param decimal the decimal mark
 * @param encoding the encoding
 * @param separator the separator; a space stands for any run of blanks
 * @param header the line of the header, or 0 for none
 * @param step the grid's step, such as 30min
 * @param repeats what becomes of several readings in one cell
 * @param regression the roles of further columns, which replace {@code value}
 */
public record ReadOptions(
    List<String> time,
    List<String> columns,
    List<String> missing,
    List<String> keep,
    List<String> series,
    List<String> value,
    @Nullable DateOrder dateOrder,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Integer header,
    @Nullable String step,
    @Nullable Repeats repeats,
    @Nullable Regression regression) {
  /** The order of day, month and year. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** The rule for several readings of one series at one step. */
  public enum Repeats {
    MEAN,
    FIRST,
    LAST,
    ERROR
  }

  /** Returns the columns that are text, whatever they hold. */
  List<Integer> labels(List<String> names, Remarks remarks) {
    List<Integer> labels = new ArrayList<>(Names.find(names, series, "--series", remarks));
    labels.addAll(regression == null ? List.of() : regression.labels(names, remarks));
    return labels;
  }

  /** Returns the columns of a long table that must hold numbers. */
  List<Integer> numbers(List<String> names, Remarks remarks) {
    return regression == null
        ? Names.find(names, value, "--value", remarks)
        : regression.numbers(names, remarks);
  }
}
