package fastlssm.data.internal.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Unzips and decodes bytes into lines. It never waits for input beyond the line it returns. */
final class Lines {
  static final int LONGEST = 16_000_000;

  private final Remarks remarks;
  private final Reader reader;
  private final char[] buffer = new char[1 << 15];
  private final StringBuilder pending = new StringBuilder();

  /** Whether the reader passes bytes through, to be decoded line by line. */
  private final boolean undeclared;

  private int at;
  private int end;
  private int number;
  private boolean afterReturn;

  Lines(InputStream source, @Nullable Charset given, Remarks remarks) throws IOException {
    this.remarks = remarks;
    InputStream in = new BufferedInputStream(source);
    int magic = peek(in);
    if (magic >>> 16 == 0x1f8b) {
      in = new BufferedInputStream(new GzipMembers(in, remarks));
      magic = peek(in);
    }
    if (magic == 0x504b0304 || magic == 0xd0cf11e0) {
      throw remarks.error("this is a workbook or a zip archive; save or unpack it as CSV");
    }
    Charset charset = given == null ? wideEncoding(magic) : given;
    undeclared = charset == null;
    reader =
        new InputStreamReader(
            in, (charset == null ? StandardCharsets.ISO_8859_1 : charset).newDecoder());
  }

  private static int peek(InputStream in) throws IOException {
    in.mark(4);
    byte[] head = {' ', ' ', ' ', ' '};
    int read = in.readNBytes(head, 0, 4);
    in.reset();
    return read == 0 ? -1 : ByteBuffer.wrap(head).getInt();
  }

  private static @Nullable Charset wideEncoding(int magic) {
    if (magic == 0xfffe0000 || (magic & 0x00ffffff) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (magic >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (magic >>> 16 == 0xfffe || (magic & 0x00ff00ff) == 0) {
      return StandardCharsets.UTF_16LE;
    }
    return magic >>> 16 == 0xfeff || (magic & 0xff00ff00) == 0 ? StandardCharsets.UTF_16BE : null;
  }

  /** Returns the number of the last line returned. */
  int number() {
    return number;
  }

  /** Returns the next line, or null at the end. */
  @Nullable String next() throws IOException {
    pending.setLength(0);
    boolean plain = true;
    while (at < end || fill()) {
      if (afterReturn) {
        afterReturn = false;
        at += buffer[at] == '\n' ? 1 : 0;
      }
      int stop = at;
      for (; stop < end; stop++) {
        char c = buffer[stop];
        if (c < ' ' || c > '~') {
          if (c == '\n' || c == '\r') {
            break;
          }
          plain &= c == '\t';
        }
      }
      int from = at;
      at = Math.min(stop + 1, end);
      if (stop < end) {
        afterReturn = buffer[stop] == '\r';
        return finish(
            pending.isEmpty()
                ? new String(buffer, from, stop - from)
                : pending.append(buffer, from, stop - from).toString(),
            plain);
      }
      if (pending.append(buffer, from, stop - from).length() > LONGEST) {
        throw remarks.error(number + 1, "longer than the limit of " + LONGEST + " characters");
      }
    }
    return pending.isEmpty() ? null : finish(pending.toString(), plain);
  }

  private boolean fill() throws IOException {
    at = 0;
    try {
      end = Math.max(0, reader.read(buffer));
    } catch (CharacterCodingException e) {
      throw remarks.errorf(
          "the bytes after line %d do not fit the encoding; check {encoding}", number);
    }
    return end > 0;
  }

  private String finish(String line, boolean plain) {
    number++;
    if (plain) {
      return line;
    }
    if (line.indexOf(0) >= 0) {
      throw remarks.error(
          number, remarks.format("a zero byte, so this is not text or it needs {encoding}"));
    }
    // Joined files have byte-order marks inside, and DOS programs end a file with Ctrl-Z.
    return (undeclared ? decode(line) : line).replace("\ufeff", "").replace("\u001a", "");
  }

  private String decode(String line) {
    byte[] bytes = line.getBytes(StandardCharsets.ISO_8859_1);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      remarks.once(
          "encoding",
          true,
          remarks.format(
              "line %d is not UTF-8 and is read as windows-1252; {encoding} names another",
              number));
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
