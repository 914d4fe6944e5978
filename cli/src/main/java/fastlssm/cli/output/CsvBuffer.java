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

  /** The same as whole numbers. Those that overflow are above every scaled value all the same. */
  private static final long[] UNITS = new long[TENS.length];

  private static final long ZEROS = 0x3030_3030_3030_3030L;
  private static final long EIGHT_DIGITS = 100_000_000;

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
    }
    Arrays.setAll(UNITS, i -> (long) TENS[i]);
  }

  private byte[] bytes = new byte[1 << 12];
  private int size;
  private int usual;

  /** Returns the decimals that show eight digits of a quantity of this size. */
  public static int decimalsFor(double size) {
    double decimals = 7 - Math.floor(Math.log10(size));
    return decimals < TENS.length ? (int) Math.max(0, decimals) : EXACT;
  }

  /** Returns whether a number that is written to so many decimals reads back as it is. */
  static boolean survives(double value, int decimals) {
    if (decimals == EXACT) {
      return true;
    }
    double scaled = Math.abs(value) * TENS[decimals];
    // Written so that NaN passes without a branch of its own.
    return !(scaled >= LIMIT || Math.abs(Math.rint(scaled) / TENS[decimals] - Math.abs(value)) > 0);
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
    if (value == 0) {
      bytes[size] = '0';
      bytes[size + 1] = ',';
      size += 2;
      return this;
    }
    double magnitude = Math.abs(value);
    if (decimals != EXACT && magnitude * TENS[decimals] < LIMIT) {
      return digits(value, (long) (magnitude * TENS[decimals] + 0.5), decimals);
    }
    // Readings mostly share their decimals, and a search from 0 would mispredict where it ends.
    for (int k = magnitude * TENS[usual] < LIMIT ? usual : 0;
        k < TENS.length && magnitude * TENS[k] < LIMIT;
        k++) {
      double whole = Math.rint(magnitude * TENS[k]);
      if (whole / TENS[k] == magnitude) {
        usual = k;
        return digits(value, (long) whole, k);
      }
    }
    return raw(Double.toString(value));
  }

  /**
   * Writes a value as its rounded size, which is below 10¹⁵, over a power of ten. The zeros that
   * would end it are left out.
   */
  private CsvBuffer digits(double value, long scaled, int decimals) {
    byte[] to = bytes;
    int at = size;
    to[at] = '-';
    at += (int) ((Double.doubleToRawLongBits(value) & -scaled) >>> 63);
    long whole = (long) Math.abs(value);
    long fraction = scaled - whole * UNITS[decimals];
    if (fraction == UNITS[decimals]) {
      whole++;
      fraction = 0;
    }
    if (whole < 100) {
      int tens = ((int) whole * 103) >>> 10;
      to[at] = (byte) ('0' + tens);
      at += -tens >>> 31;
      to[at++] = (byte) ('0' + whole - 10L * tens);
    } else {
      at = whole(to, at, whole);
    }
    to[at] = '.';
    at = fraction == 0 ? at : fraction(to, at + 1, fraction, decimals);
    to[at] = ',';
    size = at + 1;
    return this;
  }

  /** Writes a number below 10¹⁶, and returns where it ends. Up to seven more bytes are spoilt. */
  private static int whole(byte[] to, int at, long value) {
    boolean large = value >= EIGHT_DIGITS;
    long first = eightDigits(large ? value / EIGHT_DIGITS : value);
    int leading = Long.numberOfTrailingZeros(first | 1L << 56) >>> 3;
    EIGHT.set(to, at, (first | ZEROS) >>> (8 * leading));
    if (large) {
      EIGHT.set(to, at + 8 - leading, eightDigits(value % EIGHT_DIGITS) | ZEROS);
    }
    return at + (large ? 16 : 8) - leading;
  }

  /** Writes the decimals of a fraction above 0, eight at a time, and returns where they end. */
  private static int fraction(byte[] to, int start, long fraction, int decimals) {
    long rest = fraction;
    for (int at = start, beyond = decimals - 8; ; at += 8, beyond -= 8) {
      long unit = UNITS[Math.abs(beyond)];
      long group = beyond > 0 ? rest / unit : rest * unit;
      long digits = eightDigits(group);
      EIGHT.set(to, at, digits | ZEROS);
      rest = beyond > 0 ? rest - group * unit : 0;
      if (rest == 0) {
        return at + 8 - (Long.numberOfLeadingZeros(digits) >>> 3);
      }
    }
  }

  /** Returns the eight digits of a number below 10⁸, the first in the lowest byte, by halving. */
  private static long eightDigits(long value) {
    long upper = value / 10_000;
    long fours = upper | ((value - upper * 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | ((fours - hundreds * 100) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000f_000f_000f_000fL;
    return tens | ((twos - tens * 10) << 8);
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
