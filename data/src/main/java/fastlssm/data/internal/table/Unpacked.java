package fastlssm.data.internal.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * The text of a table, taken out of whatever holds it.
 *
 * @param text its bytes, in a stream that supports marks
 * @param sheet whether it was written from a sheet of a workbook, and so is UTF-8 with tabs
 */
record Unpacked(InputStream text, boolean sheet) {
  /** Opens text, a gzip file, a zip archive or a workbook, and refuses other formats by name. */
  static Unpacked of(InputStream source, ReadOptions options, Remarks remarks) throws IOException {
    InputStream in = new BufferedInputStream(source);
    FileFormat format = FileFormat.of(in);
    if (format == FileFormat.ZIP) {
      return ArchivedTable.open(in, options, remarks);
    }
    if (options.sheet != null) {
      remarks.warnf("{sheet} has no effect, since this is not a workbook");
    }
    if (format == FileFormat.GZIP) {
      return text(new BufferedInputStream(GzipMembers.open(in, remarks)), "it holds ", remarks);
    }
    return text(in, "this is ", remarks);
  }

  /** Takes a stream that must be text. A refusal starts with the given words. */
  static Unpacked text(InputStream in, String subject, Remarks remarks) throws IOException {
    FileFormat format = FileFormat.of(in);
    if (format != FileFormat.TEXT) {
      throw remarks.error(subject + format.refusal());
    }
    return new Unpacked(in, false);
  }
}
