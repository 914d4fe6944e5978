package fastlssm.data.internal.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;

/** Finds the table in a zip archive, which may be a workbook or hold one. */
final class ArchivedTable {
  /** What operating systems add, and the endings of files that are never tables. */
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?i)(^|/)(__MACOSX/|\\.[^./]|~\\$)"
              + "|\\.(md|rst|pdf|html?|xml|json|ya?ml|docx?|rtf|png|jpe?g|ini|db|bib|py|r)$");

  /** The names of files that describe a table, and may be laid out as one. */
  private static final Pattern DESCRIPTION =
      Pattern.compile(
          "(?i)(read.?me|licen[cs]e|meta.?dat|citation|manifest|codebook|changelog|copying"
              + "|(?<![a-z])(notes?|notice|terms)(?![a-z]))[^/]*$");

  private ArchivedTable() {}

  static Unpacked open(InputStream source, ReadOptions options, Remarks remarks)
      throws IOException {
    ZipArchive archive = new ZipArchive(source, Long.MAX_VALUE, remarks);
    if (workbook(archive, remarks)) {
      return Workbook.open(archive, options.sheet, options, remarks);
    }
    List<ZipArchiveEntry> files = without(NO_TABLE, archive.members);
    List<ZipArchiveEntry> tables = without(DESCRIPTION, files);
    tables = tables.isEmpty() ? files : tables;
    String sheet = options.sheet;
    ZipArchiveEntry member = named(archive.members, sheet);
    if (member == null && tables.size() == 1) {
      member = tables.get(0);
    } else {
      member = member == null ? numbered(tables, sheet, remarks) : member;
      sheet = null;
    }
    String name = Remarks.quote(member.getName());
    remarks.note("read " + name + " from the archive");
    InputStream in = new BufferedInputStream(archive.open(member));
    if (FileFormat.of(in) == FileFormat.ZIP) {
      ZipArchive inner = new ZipArchive(in, archive.limit, remarks);
      if (!workbook(inner, remarks)) {
        throw remarks.error(name + " is an archive inside an archive; unpack it first");
      }
      return Workbook.open(inner, sheet, options, remarks);
    }
    if (sheet != null && !sheet.equals("1")) {
      throw remarks.errorf(
          "{sheet} %s is not in the archive, which holds %s", Remarks.quote(sheet), name);
    }
    return Unpacked.text(in, name + " is ", remarks);
  }

  private static boolean workbook(ZipArchive archive, Remarks remarks) {
    if (archive.has("xl/workbook.bin") || (archive.has("mimetype") && archive.has("content.xml"))) {
      throw remarks.error(
          "this is an .xlsb or .ods file, which is not read; save it as .xlsx or CSV");
    }
    return archive.has("[Content_Types].xml");
  }

  private static List<ZipArchiveEntry> without(Pattern names, List<ZipArchiveEntry> members) {
    return members.stream().filter(member -> !names.matcher(member.getName()).find()).toList();
  }

  private static @Nullable ZipArchiveEntry named(
      List<ZipArchiveEntry> members, @Nullable String name) {
    List<ZipArchiveEntry> exact = members.stream().filter(m -> m.getName().equals(name)).toList();
    List<ZipArchiveEntry> found =
        exact.isEmpty() && name != null
            ? members.stream().filter(m -> m.getName().endsWith("/" + name)).toList()
            : exact;
    return found.size() == 1 ? found.get(0) : null;
  }

  private static ZipArchiveEntry numbered(
      List<ZipArchiveEntry> tables, @Nullable String number, Remarks remarks) {
    if (tables.isEmpty()) {
      throw remarks.error("the archive holds no table");
    }
    int index = Workbook.position(number, tables.size());
    if (index < 0) {
      throw remarks.errorf(
          "the archive holds %s; choose one with {sheet}",
          Remarks.list(tables.stream().map(ZipArchiveEntry::getName).toList()));
    }
    return tables.get(index);
  }
}
