package fastlssm.spark.internal;

import java.util.Locale;
import java.util.Objects;
import org.apache.spark.Partitioner;
import org.jspecify.annotations.Nullable;

/**
 * Gives each partition the panels whose hashes share some leading bits: a {@link TreeSum} range.
 */
final class HashRanges extends Partitioner {
  private static final long serialVersionUID = 1;
  private static final int DIGITS = 8;

  private final int bits;

  /** Makes the least power of two of partitions that is at least so many. */
  HashRanges(int partitions) {
    bits = Integer.SIZE - Integer.numberOfLeadingZeros(partitions - 1);
  }

  /** Returns a shuffle key that sorts by hash, and then by the panel's own key. */
  static String place(@Nullable String key) {
    // The multiplier, 2³² over the golden ratio, spreads similar keys over the leading bits.
    return String.format(Locale.ROOT, "%08x", Objects.hashCode(key) * 0x9e3779b9)
        + (key == null ? "" : ":" + key);
  }

  static int hash(String place) {
    return Integer.parseUnsignedInt(place, 0, DIGITS, 16);
  }

  /** Returns the least hash of a partition. */
  int start(int partition) {
    return (int) ((long) partition << (Integer.SIZE - bits));
  }

  @Override
  public int numPartitions() {
    return 1 << bits;
  }

  @Override
  public int getPartition(Object place) {
    return (int) (Integer.toUnsignedLong(hash((String) place)) >>> (Integer.SIZE - bits));
  }
}
