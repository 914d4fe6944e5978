package fastlssm.spark.internal;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Turns rows of (key, time, series, value), sorted by key, into one panel at a time. */
final class PanelIterator implements Iterator<Gathered> {
  private final Iterator<Row> rows;
  private final TimeKind kind;
  private final Step step;
  private @Nullable Row ahead;

  PanelIterator(Iterator<Row> rows, TimeKind kind, Step step) {
    this.rows = rows;
    this.kind = kind;
    this.step = step;
    ahead = rows.hasNext() ? rows.next() : null;
  }

  @Override
  public boolean hasNext() {
    return ahead != null;
  }

  @Override
  public Gathered next() {
    Row row = ahead;
    if (row == null) {
      throw new NoSuchElementException();
    }
    String key = row.getString(0);
    PanelRows panel = new PanelRows(key, kind, step, Runtime.getRuntime().maxMemory());
    while (row != null && Objects.equals(key, row.getString(0))) {
      panel.add(row.get(1), row.getString(2), row.isNullAt(3) ? Double.NaN : row.getDouble(3));
      row = rows.hasNext() ? rows.next() : null;
    }
    ahead = row;
    return panel.finish();
  }
}
