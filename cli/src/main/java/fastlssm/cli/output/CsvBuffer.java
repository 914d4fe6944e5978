package fastlssm.cli.output;

import fastlssm.data.internal.table.Names;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * CSV text as UTF-8 bytes. It formats numbers itself: a result has millions of them, and a string
 * for each would take longer than the fit.
 */
public final class CsvBuffer {
  /** Asks {@link #number(double, int)} for digits that read back as the same double. */
  public static final int EXACT = -1;

  /** Up to here, whole numbers and their quotients by powers of ten are exact enough to trust. */
  private static final double LIMIT = 1e15;

  private static final VarHandle EIGHT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final double[] TENS = new double[23];

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
    }
  }

  private final byte[] scratch = "0".repeat(48).getBytes(StandardCharsets.US_ASCII);
  private byte[] bytes = new byte[1 << 12];
  private int size;
  private int usual;

  /** Returns the decimals that show eight digits of a quantity of this size. */
  public static int decimalsFor(double size) {
    double decimals = 7 - Math.floor(Math.log10(size));
    return decimals < TENS.length ? (int) Math.max(0, decimals) : EXACT;
  }

  /** Adds a cell of text. What a spreadsheet could run as a formula gets a leading apostrophe. */
  public CsvBuffer text(String text) {
    return raw(cell(text));
  }

  /** Returns a text as {@link #text} writes it. */
  static String cell(String text) {
    String cell = Names.guarded(text);
    boolean quote =
        !cell.equals(cell.strip()) || cell.chars().anyMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0);
    return quote ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  /** Adds a cell that needs no quoting, such as a time. */
  public CsvBuffer raw(String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    reserve(encoded.length + 1);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
    bytes[size++] = ',';
    return this;
  }

  /** Adds a number to at most so many decimals, or {@link #EXACT}. NaN is an empty cell. */
  public CsvBuffer number(double value, int decimals) {
    reserve(64);
    if (Double.isNaN(value)) {
      bytes[size++] = ',';
      return this;
    }
    double magnitude = Math.abs(value);
    if (decimals != EXACT && magnitude * TENS[decimals] < LIMIT) {
      return digits(value < 0, (long) (magnitude * TENS[decimals] + 0.5), decimals);
    }
    // Readings mostly share their decimals, and a search from 0 would mispredict where it ends.
    for (int k = magnitude * TENS[usual] < LIMIT ? usual : 0;
        k < TENS.length && magnitude * TENS[k] < LIMIT;
        k++) {
      double whole = Math.rint(magnitude * TENS[k]);
      if (whole / TENS[k] == magnitude) {
        usual = k;
        return digits(value < 0, (long) whole, k);
      }
    }
    return raw(Double.toString(value));
  }

  /** Writes a number below 10¹⁵ over a power of ten, less the zeros that would end it. */
  private CsvBuffer digits(boolean negative, long scaled, int decimals) {
    long high = scaled / 100_000_000;
    EIGHT.set(scratch, 8, eightDigits(high));
    EIGHT.set(scratch, 16, eightDigits(scaled - high * 100_000_000));
    int point = 24 - decimals;
    int first = Math.min(point - 1, high == 0 ? 16 : 8);
    while (first < point - 1 && scratch[first] == '0') {
      first++;
    }
    int end = 24;
    while (end > point && scratch[end - 1] == '0') {
      end--;
    }
    byte[] to = bytes;
    int at = size;
    to[at] = '-';
    at += negative && scaled != 0 ? 1 : 0;
    // Copies of a fixed length are a few moves. What they copy in excess is overwritten.
    System.arraycopy(scratch, first, to, at, 24);
    at += point - first;
    to[at] = '.';
    System.arraycopy(scratch, point, to, at + 1, 24);
    at += end > point ? end - point + 1 : 0;
    to[at] = ',';
    size = at + 1;
    return this;
  }

  /** Returns the eight digits of a number below 10⁸, the first in the lowest byte, by halving. */
  private static long eightDigits(long value) {
    long upper = value / 10_000;
    long fours = upper | ((value - upper * 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | ((fours - hundreds * 100) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000f_000f_000f_000fL;
    return tens | ((twos - tens * 10) << 8) | 0x3030_3030_3030_3030L;
  }

  /** Ends a row, which must have a cell. */
  public CsvBuffer endRow() {
    bytes[size - 1] = '\n';
    return this;
  }

  /** Writes the text out, and empties the buffer. */
  public void drainTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
    size = 0;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
    }
  }
}
