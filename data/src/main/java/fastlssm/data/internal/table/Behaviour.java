package fastlssm.data.internal.table;

import java.util.HashSet;
import java.util.Set;

/**
 * How a column's numbers run within each series, gaps apart.
 *
 * @param pairs the number of readings that follow another of their series
 * @param changes how many of those differ from the one before
 * @param units how many of those differ from the one before by the usual step of a count
 * @param whole whether all readings are whole numbers
 * @param few whether they take so few values that they may be codes
 */
record Behaviour(int pairs, int changes, int units, boolean whole, boolean few) {
  private static final int MOST_CODES = 16;

  static Behaviour of(ParsedTable table, LongForm form, int column) {
    Set<Double> seen = new HashSet<>();
    int pairs = 0;
    int changes = 0;
    int rises = 0;
    int falls = 0;
    boolean whole = true;
    for (int[] rows : form.rows()) {
      double last = Double.NaN;
      int lastRow = 0;
      for (int row : rows) {
        double value = table.number(row, column);
        if (Double.isNaN(value)) {
          continue;
        }
        if (value != last && seen.size() <= MOST_CODES) {
          seen.add(value);
        }
        whole &= value == Math.rint(value);
        if (!Double.isNaN(last)) {
          pairs++;
          changes += value == last ? 0 : 1;
          // A count runs along its series, or along the file.
          rises += value - last == 1 || value - last == row - lastRow ? 1 : 0;
          falls += last - value == 1 || last - value == row - lastRow ? 1 : 0;
        }
        last = value;
        lastRow = row;
      }
    }
    return new Behaviour(pairs, changes, Math.max(rises, falls), whole, seen.size() <= MOST_CODES);
  }

  /** Returns whether the numbers never change, but for a rare event such as a station's move. */
  boolean fixed() {
    return 100L * changes <= pairs;
  }

  /** Returns whether the numbers are a few whole ones. */
  boolean codes() {
    return whole && few;
  }

  /** Returns whether most rows repeat the number before. */
  boolean steady() {
    return 4L * changes <= pairs;
  }

  /** Returns whether the numbers count the rows. A logger's count may jump or start again. */
  boolean counts() {
    return whole && pairs > 0 && units >= 0.8 * pairs;
  }
}
