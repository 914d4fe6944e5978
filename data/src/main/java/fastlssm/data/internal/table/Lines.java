package fastlssm.data.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Decodes the bytes of a table into lines. It never waits for input beyond the line it returns. */
final class Lines {
  static final int LONGEST = 16_000_000;

  /** Whether the lines are the rows of a workbook's sheet, with tabs between the cells. */
  final boolean sheet;

  private final Remarks remarks;
  private final Reader reader;
  private final char[] buffer = new char[1 << 15];
  private final StringBuilder pending = new StringBuilder();

  private final @Nullable Charset declared;

  /** The encoding of lines that do not fit. With one, the reader passes bytes through. */
  private final @Nullable Charset fallback;

  private int at;
  private int end;
  private int number;
  private boolean afterReturn;

  Lines(InputStream source, ReadOptions options, Remarks remarks) throws IOException {
    this.remarks = remarks;
    Unpacked unpacked = Unpacked.of(source, options, remarks);
    sheet = unpacked.sheet();
    InputStream in = unpacked.text();
    Charset given = sheet ? StandardCharsets.UTF_8 : options.encoding;
    declared = given == null ? wideEncoding(peek(in)) : given;
    fallback = declared == null ? Charset.forName("windows-1252") : Encodings.extension(declared);
    Charset charset = declared == null || fallback != null ? StandardCharsets.ISO_8859_1 : declared;
    reader = new InputStreamReader(in, charset.newDecoder());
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
    return (fallback == null ? line : decode(line, fallback))
        .replace("\ufeff", "")
        .replace("\u001a", "");
  }

  private String decode(String line, Charset second) {
    byte[] bytes = line.getBytes(StandardCharsets.ISO_8859_1);
    String text = strictly(bytes, declared == null ? StandardCharsets.UTF_8 : declared);
    if (text != null) {
      return text;
    }
    if (declared == null) {
      remarks.once(
          "encoding",
          true,
          remarks.format(
              "line %d is not UTF-8 and is read as windows-1252; {encoding} names another",
              number));
      return new String(bytes, second);
    }
    text = strictly(bytes, second);
    if (text == null) {
      throw remarks.error(number, remarks.format("does not fit the encoding; check {encoding}"));
    }
    return text;
  }

  private static @Nullable String strictly(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
