package fastlssm.cli.report;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Arrays of numbers as base64, which {@code data.js} reads. Each array is its least and greatest
 * value as doubles, a bit for each entry that is finite, and 16 bits for each of those entries.
 */
final class PackedArrays {
  private static final int LEVELS = 0xffff;

  private PackedArrays() {}

  /** Returns the most characters that arrays of one length take, given their finite entries. */
  static long size(int arrays, long length, long finite) {
    return (arrays * (16 + (length + 7) / 8) + 2 * finite + 2) / 3 * 4;
  }

  static String pack(double[]... arrays) {
    int length = arrays[0].length;
    ByteBuffer bytes = ByteBuffer.allocate(arrays.length * (17 + length / 8 + 2 * length));
    for (double[] values : arrays) {
      add(bytes, values);
    }
    return Base64.getEncoder().encodeToString(Arrays.copyOf(bytes.array(), bytes.position()));
  }

  private static void add(ByteBuffer bytes, double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    byte[] present = new byte[(values.length + 7) / 8];
    for (int i = 0; i < values.length; i++) {
      if (Double.isFinite(values[i])) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
        present[i >> 3] |= (byte) (1 << (i & 7));
      }
    }
    bytes.putDouble(low).putDouble(high).put(present);
    // The values are halved first, so that their range cannot overflow.
    double range = high / 2 - low / 2;
    for (double value : values) {
      if (Double.isFinite(value)) {
        bytes.putShort((short) (int) ((value / 2 - low / 2) / range * LEVELS + 0.5));
      }
    }
  }
}
