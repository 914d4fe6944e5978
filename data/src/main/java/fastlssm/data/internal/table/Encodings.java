package fastlssm.data.internal.table;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What people mean by the name of an encoding. */
public final class Encodings {
  /** Names that Java lacks, or gives to a code page of IBM's where Microsoft's is meant. */
  private static final Map<String, String> MEANT =
      Map.of(
          "cp932", "windows-31j",
          "cp949", "x-windows-949",
          "cp950", "x-windows-950",
          "cp874", "x-windows-874",
          "utf8sig", "UTF-8",
          "utf8bom", "UTF-8");

  /** Files that go by a standard's name often hold characters that only its extension has. */
  private static final Map<String, String> EXTENSIONS =
      Map.of(
          "Shift_JIS", "windows-31j",
          "EUC-JP", "x-eucJP-Open",
          "GB2312", "GB18030",
          "GBK", "GB18030",
          "EUC-KR", "x-windows-949",
          "Big5", "x-windows-950",
          "TIS-620", "x-windows-874");

  private Encodings() {}

  /** Returns the encoding of a name, whatever its case, hyphens and underscores. */
  public static Charset named(String name) {
    String wanted = bare(name);
    try {
      return Charset.forName(MEANT.getOrDefault(wanted, name));
    } catch (IllegalArgumentException e) {
      for (Charset charset : Charset.availableCharsets().values()) {
        if (Stream.concat(Stream.of(charset.name()), charset.aliases().stream())
            .anyMatch(alias -> bare(alias).equals(wanted))) {
          return charset;
        }
      }
      throw new IllegalArgumentException(
          Remarks.quote(name) + " is not an encoding, as windows-1250, Shift_JIS and GBK are", e);
    }
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
  }

  /** Returns the encoding for the lines that do not fit a given one, or null if there is none. */
  static @Nullable Charset extension(Charset given) {
    String name = EXTENSIONS.get(given.name());
    return name != null && Charset.isSupported(name) ? Charset.forName(name) : null;
  }
}
