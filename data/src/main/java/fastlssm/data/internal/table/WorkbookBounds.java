package fastlssm.data.internal.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;

/**
 * Checks what fastexcel takes on trust: the sizes and checksums of a workbook's parts, and the
 * columns and indices of shared texts, for which it would make room however large they are.
 */
final class WorkbookBounds {
  private static final Pattern ADDRESS = Pattern.compile("\\$?[A-Za-z]{1,3}\\$?\\d{1,7}");

  /** Excel allows 32,767 characters in a cell. */
  private static final int LONGEST_VALUE = 100_000;

  private long texts;
  private long lastText = -1;

  private WorkbookBounds() {}

  static void check(ZipArchive archive, Remarks remarks) throws IOException {
    archive.allow(archive.members.stream().mapToDouble(member -> (double) member.getSize()).sum());
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    WorkbookBounds bounds = new WorkbookBounds();
    for (ZipArchiveEntry member : archive.members) {
      try (InputStream in = archive.open(member)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
      String fault;
      try (InputStream in = archive.open(member)) {
        fault = bounds.fault(factory.createXMLStreamReader(in));
      } catch (XMLStreamException | RuntimeException e) {
        // Pictures are not XML. In a part that matters, fastexcel stops at the same place.
        continue;
      }
      if (!fault.isEmpty()) {
        throw Workbook.unreadable(fault, remarks);
      }
    }
    if (bounds.lastText >= bounds.texts) {
      throw Workbook.unreadable("a cell refers to a text that it does not hold", remarks);
    }
  }

  /** Goes through a part, and returns what is wrong with it or an empty text. */
  private String fault(XMLStreamReader xml) throws XMLStreamException {
    boolean shared = false;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      String element = xml.getLocalName();
      if (element.equals("si")) {
        texts++;
      } else if (element.equals("c")) {
        String address = xml.getAttributeValue(null, "r");
        if (address != null && !ADDRESS.matcher(address).matches()) {
          return Remarks.quote(address) + " is not the address of a cell";
        }
        String type = xml.getAttributeValue(null, "t");
        if ("d".equals(type)) {
          return "its dates are stored as in Strict Open XML";
        }
        shared = "s".equals(type);
      } else if (element.equals("v")) {
        StringBuilder value = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
          if (xml.isStartElement() || value.length() > LONGEST_VALUE) {
            return "a cell's value is malformed";
          }
          value.append(
              xml.hasText() && xml.getEventType() != XMLStreamConstants.COMMENT
                  ? xml.getText()
                  : "");
        }
        if (value.length() > LONGEST_VALUE) {
          return "a cell's value is too long";
        }
        if (shared && !value.isEmpty()) {
          lastText = Math.max(lastText, index(value.toString()));
        }
      }
    }
    return "";
  }

  private static long index(String value) {
    try {
      return Long.parseLong(value);
    } catch (NumberFormatException e) {
      return Long.MAX_VALUE;
    }
  }
}
