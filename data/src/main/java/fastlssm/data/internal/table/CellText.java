package fastlssm.data.internal.table;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;

/** Writes a cell of a workbook as text that can be read in only one way. */
final class CellText {
  /** What a cell's number format makes of its number. */
  private enum Shown {
    NUMBER,
    PADDED,
    DATE,
    DATE_AND_TIME,
    TIME,
    ELAPSED
  }

  private static final long DAY = 86_400_000;
  private static final int YEAR_1000 = -328_716;
  private static final int YEAR_10000 = 2_958_466;

  /** Times that were filled down by adding a step drift by up to so many milliseconds. */
  private static final int DRIFT = 50;

  /** Literal text, colours, conditions and locales in a number format. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm|a/p");

  private static final Pattern ERROR = Pattern.compile("#[A-Z/0_]+[!?]|#N/A");
  private static final Pattern BREAK = Pattern.compile("(?:_x000[9AD]_|\\p{Cntrl})++");
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  private final Map<String, Shown> formats = new HashMap<>();
  private final boolean from1904;
  private final char decimal;
  private final Remarks remarks;

  CellText(boolean from1904, char decimal, Remarks remarks) {
    this.from1904 = from1904;
    this.decimal = decimal;
    this.remarks = remarks;
  }

  /** Returns the text, quoted where it has to be. A formula gives the value saved with it. */
  String of(Cell cell) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return number(number.doubleValue(), cell);
    }
    if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    String text = cell.getText();
    if (value == null && cell.getType() == CellType.FORMULA) {
      // A formula whose result is an empty text is saved in the same way.
      gaps("formulas without a saved value", cell);
    } else if (cell.getType() != CellType.STRING && ERROR.matcher(text).matches()) {
      gaps("errors", cell);
      return "NA";
    }
    text = BREAK.matcher(text).replaceAll(" ").strip();
    return text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  private void gaps(String what, Cell cell) {
    remarks.once(what, true, "cells with " + what + " are gaps, first " + cell.getAddress());
  }

  private String number(double value, Cell cell) {
    String format = format(cell);
    Shown shown = formats.computeIfAbsent(format, CellText::shown);
    // Excel has no dates before 1900, but other programs count backwards.
    int least = shown == Shown.DATE || shown == Shown.DATE_AND_TIME ? YEAR_1000 : 0;
    if (shown != Shown.NUMBER && shown != Shown.PADDED && value >= least && value < YEAR_10000) {
      return time(value, shown, format.contains(".0"));
    }
    double size = Math.abs(value);
    String text =
        size == 0 || (size > 1e-9 && size < 1e18) ? Remarks.plain(value) : Double.toString(value);
    if (shown == Shown.PADDED && value >= 0 && value == Math.rint(value)) {
      return "0".repeat(Math.max(0, format.length() - text.length())) + text;
    }
    return (LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text).replace('.', decimal);
  }

  /** Returns a cell's format. Those of East Asian and Thai dates have only a number in the file. */
  private String format(Cell cell) {
    if (cell.getDataFormatString() != null) {
      return cell.getDataFormatString();
    }
    int id;
    try {
      id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    } catch (NumberFormatException e) {
      throw Workbook.unreadable("the format of " + cell.getAddress() + " is malformed", remarks);
    }
    if (id == 32 || id == 33 || id == 75 || id == 76) {
      return "h:mm";
    }
    return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81)
        ? "y-m-d"
        : "";
  }

  private static Shown shown(String format) {
    String code = LITERAL.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean time = code.contains("h") || code.contains("s");
    if (code.contains("[")) {
      return Shown.ELAPSED;
    }
    if (code.contains("y") || code.contains("d") || (!time && code.contains("m"))) {
      return time ? Shown.DATE_AND_TIME : Shown.DATE;
    }
    if (time) {
      return Shown.TIME;
    }
    return format.matches("0{2,18}") ? Shown.PADDED : Shown.NUMBER;
  }

  private String time(double days, Shown shown, boolean fractions) {
    long exact = Math.round(days * DAY);
    long rounded = Math.floorDiv(exact + 500, 1000) * 1000;
    long millis = fractions || Math.abs(exact - rounded) > DRIFT ? exact : rounded;
    String clock =
        DateTimeFormatter.ISO_LOCAL_TIME.format(
            LocalTime.ofNanoOfDay(Math.floorMod(millis, DAY) * 1_000_000));
    if (shown == Shown.ELAPSED || (shown == Shown.TIME && millis <= DAY)) {
      return millis < DAY ? clock : millis / 3_600_000 + clock.substring(2);
    }
    long day = Math.floorDiv(millis, DAY);
    // The 1900 system counts a 29 February 1900, which never was.
    LocalDate zero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, day < 61 && day > 0 ? 31 : 30);
    String date = zero.plusDays(day).toString();
    return shown == Shown.DATE && millis % DAY == 0 ? date : date + " " + clock;
  }
}
