package fastlssm.bench;

/**
 * What a warm iteration takes.
 *
 * @param seconds its wall time
 * @param bytes what all threads allocate
 */
record Cost(double seconds, double bytes) {
  /** Reads what {@link #toString} writes. */
  static Cost parse(String text) {
    String[] parts = text.split(" ", 2);
    return new Cost(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
  }

  /** Returns the lesser of each figure. */
  Cost least(Cost other) {
    return new Cost(Math.min(seconds, other.seconds), Math.min(bytes, other.bytes));
  }

  @Override
  public String toString() {
    return seconds + " " + bytes;
  }
}
