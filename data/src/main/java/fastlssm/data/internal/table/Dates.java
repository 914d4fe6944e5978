package fastlssm.data.internal.table;

import fastlssm.data.TableReader.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times of day as microseconds since 1970. */
final class Dates {
  static final long INVALID = Long.MIN_VALUE;
  static final long SECOND = 1_000_000;
  static final long DAY = 86_400 * SECOND;

  private static final String CLOCK =
      "(?<h>\\d\\d?)(?:(?:[:.h]|(?<=\\d\\d)(?=\\d\\d ?(?:z|utc|gmt))|(?<= \\d\\d)(?=\\d\\d$))"
          + "(?<m>\\d\\d)(?:[:.](?<s>\\d\\d)(?<f>[.,]\\d{1,9})?)?)?"
          + " ?(?<half>[ap])?(?:(?<=[ap])\\.?m\\.?)? ?(?<utc>z|utc|gmt)? ?"
          + "(?:(?<sign>[-+])(?<oh>\\d\\d?):?(?<om>\\d\\d)?)?";
  private static final Pattern CLOCK_ONLY = Pattern.compile(CLOCK);
  private static final Pattern FULL =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?"
              + "(?<a>\\d{1,4}|\\p{L}{3,9})(?:st|nd|rd|th|\\.)?[-/. \u5e74]"
              + "(?<b>\\d\\d?|\\p{L}{3,9})(?:st|nd|rd|th|[.,])?[-/. \u6708]"
              + "(?<c>\\d{4}|\\d\\d?)[.\u65e5]?(?:(?:t|,? |[_:])"
              + CLOCK
              + ")?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:1[6-9]|2[01])\\d\\d)(\\d\\d)(\\d\\d)"
              + "(?:[t _]?(\\d\\d):?(\\d\\d)?:?(\\d\\d)?(z|[-+][\\d:]+)?)?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})(?:[-/ m]|(?=[qw])) ?([^\\s/]+)");
  private static final Pattern YEAR_LAST = Pattern.compile("([^-/. ]+)\\.?[-/. ](\\d{4})");
  private static final Pattern SHORT_MONTH = Pattern.compile("(\\p{L}{3})-(\\d\\d)");
  private static final Pattern INTERVAL =
      Pattern.compile("(.{6,}?)(?: (?:-|to|bis) | ?[\u2013~] ?|(?<=[\\dz])/(?=\\d{4}-))(.{4,})");
  private static final Pattern ZONE =
      Pattern.compile("(.*[\\dm]) ?\\(?([a-z]{3,4})(/[a-z]{3,4})?\\)?");
  private static final Pattern KANJI =
      Pattern.compile(
          "(\\d{4})\u5e74(\\d\\d?)\u6708(?:(\\d\\d?)\u65e5 ?(\\d\\d?)\u6642(?:(\\d\\d?)\u5206)?)?");
  private static final List<String> MONTHS =
      List.of(
          "january januar janvier enero januari",
          "february februar f\u00e9vrier febrero februari",
          "march m\u00e4rz mrz mars marzo maart mrt",
          "april avril abril",
          "may mai mayo mei",
          "june juni juin junio",
          "july juli juillet julio",
          "august ao\u00fbt agosto augustus",
          "september septembre septiembre",
          "october oktober octobre octubre",
          "november novembre noviembre",
          "december dezember d\u00e9cembre diciembre");

  /** Whether the last text read had a time of day. */
  boolean timed;

  /** Whether it had an offset or a mark of UTC. */
  boolean zoned;

  /** That offset, which is 0 if it had none. */
  long offset;

  /** Whether its year had two digits. */
  boolean shortYear;

  /** Whether its reading depended on the order of day and month. */
  boolean ordered;

  /** Whether it was an interval, which is read as its start. */
  boolean interval;

  /** The offset of the zone that it named, which is not taken off; or {@link ZoneNames#NONE}. */
  long zone;

  /** The three numbers of a date that depends on the order, and its time of day. */
  private String[] numbers = {};

  private long sinceMidnight;

  /** Returns whether text is a date in some order. */
  static boolean date(String text) {
    return new Dates().valid(text);
  }

  private boolean valid(String text) {
    return parse(text, DateOrder.DMY) != INVALID
        || (ordered
            && (reordered(DateOrder.MDY) != INVALID || reordered(DateOrder.YMD) != INVALID));
  }

  /** Returns the last text's time in another order, or {@link #INVALID}. It must be ordered. */
  long reordered(DateOrder order) {
    if (order == DateOrder.YMD && (numbers[0].length() != 2 || numbers[2].length() != 2)) {
      return INVALID;
    }
    try {
      return day(numbers[0], numbers[1], numbers[2], order) + sinceMidnight;
    } catch (DateTimeException e) {
      return INVALID;
    }
  }

  /** Returns whether text is a time of day, and not just a number. */
  static boolean clock(String text) {
    return !NumberParser.numeric(text)
        && CLOCK_ONLY.matcher(text.toLowerCase(Locale.ROOT)).matches();
  }

  /** Returns a time, or {@link #INVALID}. */
  long parse(String text, DateOrder order) {
    timed = false;
    zoned = false;
    offset = 0;
    shortYear = false;
    ordered = false;
    interval = false;
    zone = ZoneNames.NONE;
    try {
      long iso = iso(text);
      return iso != INVALID || text.length() > 90
          ? iso
          : general(text.toLowerCase(Locale.ROOT).replaceAll("\\h+", " "), order);
    } catch (DateTimeException e) {
      return INVALID;
    }
  }

  /** The commonest forms, without the cost of a regular expression. */
  private long iso(String text) {
    String shape = "0000-00-00 00:00:00";
    int length = text.length();
    if (length != 10 && length != 16 && length != 19) {
      return INVALID;
    }
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      char wanted = shape.charAt(i);
      if (wanted == '0' ? c < '0' || c > '9' : c != wanted && !(i == 10 && c == 'T')) {
        return INVALID;
      }
    }
    long day = day(100 * two(text, 0) + two(text, 2), two(text, 5), two(text, 8));
    return length == 10
        ? day
        : day + timeOfDay(two(text, 11), two(text, 14), length == 19 ? two(text, 17) : 0);
  }

  private static int two(String text, int at) {
    return 10 * (text.charAt(at) - '0') + (text.charAt(at + 1) - '0');
  }

  private long general(String text, DateOrder order) {
    Matcher m = FULL.matcher(text);
    if (m.matches()) {
      sinceMidnight = m.group("h") == null ? 0 : timeOfDay(m);
      numbers = new String[] {m.group("a"), m.group("b"), m.group("c")};
      return day(numbers[0], numbers[1], numbers[2], order) + sinceMidnight;
    }
    m = COMPACT.matcher(text);
    if (m.matches()) {
      String date = m.group(1) + "-" + m.group(2) + "-" + m.group(3);
      String time =
          String.format(
              Locale.ROOT, " %s:%02d:%02d", m.group(4), whole(m.group(5)), whole(m.group(6)));
      return parse(
          m.group(4) == null ? date : date + time + Objects.toString(m.group(7), ""), order);
    }
    m = YEAR_FIRST.matcher(text);
    if (m.matches()) {
      return period(whole(m.group(1)), m.group(2));
    }
    m = YEAR_LAST.matcher(text);
    if (m.matches() && !NumberParser.numeric(text)) {
      return period(whole(m.group(2)), m.group(1));
    }
    m = SHORT_MONTH.matcher(text);
    return m.matches() ? period(year(m.group(2)), m.group(1)) : composite(text, order);
  }

  /** Reads an interval, a time with the name of a zone, or one with Japanese or Chinese units. */
  private long composite(String text, DateOrder order) {
    Matcher m = INTERVAL.matcher(text);
    if (m.matches() && (clock(m.group(2)) || date(m.group(2)))) {
      interval = true;
      return general(m.group(1), order);
    }
    m = ZONE.matcher(text);
    if (m.matches() && ZoneNames.offset(m.group(2)) != ZoneNames.NONE) {
      // A pair such as CET/CEST does not say which of the two holds.
      zone = m.group(3) == null ? ZoneNames.offset(m.group(2)) : ZoneNames.NONE;
      return general(m.group(1), order);
    }
    m = KANJI.matcher(text);
    if (!m.matches()) {
      return INVALID;
    }
    long day =
        day(whole(m.group(1)), whole(m.group(2)), m.group(3) == null ? 1 : whole(m.group(3)));
    return m.group(3) == null ? day : day + timeOfDay(whole(m.group(4)), whole(m.group(5)), 0);
  }

  private static long period(int year, String part) {
    if (part.matches("w\\d\\d?")) {
      LocalDate date =
          LocalDate.of(year, 1, 4)
              .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, whole(part.substring(1)));
      return (date.toEpochDay() - date.getDayOfWeek().getValue() + 1) * DAY;
    }
    return day(year, part.matches("q[1-4]") ? 3 * whole(part.substring(1)) - 2 : month(part), 1);
  }

  private long day(String a, String b, String c, DateOrder order) {
    if (Character.isLetter(a.charAt(0))) {
      return day(year(c), month(a), whole(b));
    }
    if (a.length() > 2 || order == DateOrder.YMD) {
      return day(year(a), month(b), whole(c));
    }
    ordered = !Character.isLetter(b.charAt(0));
    return ordered && order == DateOrder.MDY
        ? day(year(c), month(a), whole(b))
        : day(year(c), month(b), whole(a));
  }

  private static long day(int year, int month, int day) {
    return LocalDate.of(year, month, day).toEpochDay() * DAY;
  }

  private int year(String text) {
    if (text.length() % 2 == 1) {
      throw new DateTimeException("not a year");
    }
    shortYear = text.length() == 2;
    return whole(text) + (!shortYear ? 0 : whole(text) < 69 ? 2000 : 1900);
  }

  /** Returns a month from its number or the start of its name, or 0. */
  static int month(String text) {
    if (text.length() <= 2) {
      return text.chars().allMatch(c -> c >= '0' && c <= '9') && !text.isEmpty() ? whole(text) : 0;
    }
    for (int i = 0; i < 12; i++) {
      if ((" " + MONTHS.get(i)).contains(" " + text.toLowerCase(Locale.ROOT))) {
        return i + 1;
      }
    }
    return 0;
  }

  private static int whole(@Nullable String text) {
    try {
      return text == null ? 0 : Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new DateTimeException("not a number", e);
    }
  }

  private long timeOfDay(Matcher m) {
    int hour = whole(m.group("h"));
    if (m.group("half") != null) {
      hour = hour > 12 ? 99 : hour % 12 + (m.group("half").equals("p") ? 12 : 0);
    }
    long time = timeOfDay(hour, whole(m.group("m")), whole(m.group("s")));
    if (m.group("f") != null) {
      time += Math.round(Double.parseDouble(m.group("f").replace(',', '.')) * SECOND);
    }
    zoned = m.group("utc") != null || m.group("sign") != null;
    long size = (60L * whole(m.group("oh")) + whole(m.group("om"))) * 60 * SECOND;
    offset = "-".equals(m.group("sign")) ? -size : size;
    return time - offset;
  }

  private long timeOfDay(int hour, int minute, int second) {
    long seconds = 3600L * hour + 60L * minute + second;
    if (minute > 59 || second > 60 || seconds > 86_400) {
      throw new DateTimeException("not a time of day");
    }
    timed = true;
    return seconds * SECOND;
  }
}
