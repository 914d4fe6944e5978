package fastlssm.data.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A zip archive in memory, whose members are held to a limit and to their sizes and checksums. */
final class ZipArchive {
  private static final int MOST_PACKED = 500_000_000;
  private static final long MOST_UNPACKED = 2_000_000_000;

  /** Tables shrink to a tenth or so, and a run of one byte to a thousandth. */
  private static final int MOST_GROWTH = 200;

  private static final long ALWAYS_ALLOWED = 20_000_000;

  final byte[] bytes;
  final List<ZipArchiveEntry> members;

  /** The most bytes that may be unpacked. */
  final long limit;

  private final ZipFile zip;
  private final Remarks remarks;

  /** Reads an archive to its end. One that lies inside another keeps to that one's limit too. */
  ZipArchive(InputStream in, long outerLimit, Remarks remarks) throws IOException {
    this.remarks = remarks;
    bytes = in.readNBytes(MOST_PACKED);
    if (in.read() >= 0) {
      throw remarks.errorf(
          "larger than the limit of %d MB; unpack it, or save it as CSV", MOST_PACKED / 1_000_000);
    }
    long allowed = Math.max(ALWAYS_ALLOWED, (long) MOST_GROWTH * bytes.length);
    limit = Math.min(Math.min(outerLimit, MOST_UNPACKED), allowed);
    try {
      zip = ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    } catch (IOException | RuntimeException e) {
      throw damaged("its list of contents cannot be read");
    }
    members = Collections.list(zip.getEntries()).stream().filter(m -> !m.isDirectory()).toList();
  }

  boolean has(String name) {
    return members.stream().anyMatch(member -> member.getName().equalsIgnoreCase(name));
  }

  /** Refuses an unpacked size, in bytes, that is over the limit. */
  void allow(double size) {
    if (size > limit) {
      throw remarks.errorf(
          "unpacks to more than the limit of %d MB for a file of its size; if you trust it, unpack"
              + " it or save it as CSV",
          limit / 1_000_000);
    }
  }

  private IllegalArgumentException damaged(String cause) {
    return remarks.error("the zip archive or workbook is damaged or cut short: " + cause);
  }

  /** Opens a member. Whatever is wrong with it is an {@link IllegalArgumentException}. */
  InputStream open(ZipArchiveEntry member) {
    String name = Remarks.quote(member.getName());
    allow((double) member.getSize());
    // These methods are stored, deflate, Deflate64 and bzip2. Others need further libraries.
    if (!List.of(0, 8, 9, 12).contains(member.getMethod()) || !zip.canReadEntryData(member)) {
      throw remarks.error(name + " has a password or an unusual compression; unpack it first");
    }
    try {
      return new Checked(zip.getInputStream(member), member);
    } catch (IOException | RuntimeException e) {
      throw damaged(name + " cannot be unpacked");
    }
  }

  private final class Checked extends InputStream {
    private final InputStream in;
    private final ZipArchiveEntry member;
    private final CRC32 checksum = new CRC32();
    private long size;

    Checked(InputStream in, ZipArchiveEntry member) {
      this.in = in;
      this.member = member;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] to, int at, int length) {
      int count;
      try {
        count = in.read(to, at, length);
      } catch (IOException | RuntimeException e) {
        throw damaged(Remarks.quote(member.getName()) + " cannot be unpacked");
      }
      checksum.update(to, at, Math.max(0, count));
      size += Math.max(0, count);
      if (size > member.getSize() || (count < 0 && checksum.getValue() != member.getCrc())) {
        throw damaged(Remarks.quote(member.getName()) + " does not match its size and checksum");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
