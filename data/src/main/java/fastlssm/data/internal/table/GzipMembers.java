package fastlssm.data.internal.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Unzips every member of joined gzip files, however long a pipe pauses between them. */
final class GzipMembers extends GZIPInputStream {
  GzipMembers(InputStream source) throws IOException {
    super(
        new FilterInputStream(source) {
          /** Before JDK 23, a further member is looked for only if this is above 0. */
          @Override
          public int available() {
            return 1;
          }
        },
        1 << 15);
  }

  /** Promises no bytes, so that a reader hands over those it has and does not wait for more. */
  @Override
  public int available() {
    return 0;
  }
}
