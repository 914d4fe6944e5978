package fastlssm.data.internal.table;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Unzips every member of joined gzip files, however long a pipe pauses between them. The JDK drops
 * whatever follows the last member; here anything but a padding of zeros is an error.
 */
final class GzipMembers extends GZIPInputStream {
  /** The length of the checksum and the size that end a member. */
  private static final int TRAILER = 8;

  private final Source source;
  private final Remarks remarks;

  /** The number of bytes taken from the source when the inflater was last given some. */
  private long filled;

  static InputStream open(InputStream source, Remarks remarks) throws IOException {
    try {
      return new GzipMembers(source, remarks);
    } catch (EOFException | ZipException e) {
      throw worded(e);
    }
  }

  /** Says what the JDK's terse exceptions mean, and keeps their types. */
  private static IOException worded(IOException e) {
    IOException clear =
        e instanceof EOFException
            ? new EOFException("the gzip data ends too soon")
            : new ZipException("the gzip data is damaged");
    clear.initCause(e);
    return clear;
  }

  private GzipMembers(InputStream source, Remarks remarks) throws IOException {
    super(new Source(source), 1 << 15);
    this.source = (Source) in;
    this.remarks = remarks;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    filled = source.taken;
  }

  @Override
  public int read(byte[] to, int at, int length) throws IOException {
    int count;
    try {
      count = super.read(to, at, length);
    } catch (EOFException | ZipException e) {
      throw worded(e);
    }
    if (count < 0) {
      long end = filled - inf.getRemaining() + TRAILER;
      do {
        if (source.lastNonZero > end) {
          throw remarks.error(
              "what follows byte " + end + " is not gzip; unzip the parts before joining them");
        }
      } while (source.read(buf) >= 0);
    }
    return count;
  }

  /** Promises no bytes, so that a reader hands over those it has and does not wait for more. */
  @Override
  public int available() {
    return 0;
  }

  /** Counts the bytes taken, and notes the position, from 1, of the last that is not zero. */
  private static final class Source extends FilterInputStream {
    long taken;
    long lastNonZero;

    Source(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] to, int at, int length) throws IOException {
      int count = in.read(to, at, length);
      for (int i = 0; i < count; i++) {
        taken++;
        lastNonZero = to[at + i] == 0 ? lastNonZero : taken;
      }
      return count;
    }

    /** Before JDK 23, a further member is looked for only if this is above 0. */
    @Override
    public int available() {
      return 1;
    }
  }
}
