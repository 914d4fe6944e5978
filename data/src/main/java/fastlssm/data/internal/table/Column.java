package fastlssm.data.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One column's cells, in blocks that are never copied. Text is kept as a code for each word. */
final class Column {
  private static final int SHIFT = 10;
  private static final int MASK = (1 << SHIFT) - 1;
  private static final double[] GAPS = new double[1 << SHIFT];

  static {
    Arrays.fill(GAPS, Double.NaN);
  }

  /** The distinct texts, in the order of their codes. */
  final List<String> words = new ArrayList<>();

  private final Map<String, Integer> codes = new HashMap<>();
  private double[] @Nullable [] blocks = new double[1][];

  /** The least and the greatest number that was ever set. */
  double least = Double.POSITIVE_INFINITY;

  double most = Double.NEGATIVE_INFINITY;

  /** Returns a cell, or NaN if it was never set. */
  double get(int row) {
    int index = row >>> SHIFT;
    double[] block = index < blocks.length ? blocks[index] : null;
    return block == null ? Double.NaN : block[row & MASK];
  }

  void set(int row, double value) {
    int index = row >>> SHIFT;
    double[] block = index < blocks.length ? blocks[index] : null;
    (block == null ? newBlock(index) : block)[row & MASK] = value;
    least = value < least ? value : least;
    most = value > most ? value : most;
  }

  private double[] newBlock(int index) {
    if (index >= blocks.length) {
      blocks = Arrays.copyOf(blocks, 2 * index);
    }
    double[] block = GAPS.clone();
    blocks[index] = block;
    return block;
  }

  /** Fills an array with the first cells. */
  void copyTo(double[] values) {
    for (int row = 0; row < values.length; row += GAPS.length) {
      int index = row >>> SHIFT;
      double[] block = index < blocks.length ? blocks[index] : null;
      System.arraycopy(
          block == null ? GAPS : block, 0, values, row, Math.min(GAPS.length, values.length - row));
    }
  }

  void set(int row, String word) {
    int code = codes.computeIfAbsent(word, unused -> words.size());
    if (code == words.size()) {
      words.add(word);
    }
    set(row, code);
  }

  /** Frees the cells. */
  void clear() {
    blocks = new double[1][];
  }
}
