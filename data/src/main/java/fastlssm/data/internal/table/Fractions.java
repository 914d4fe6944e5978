package fastlssm.data.internal.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads hours and days that are written with decimals, which are often rounded. */
final class Fractions {
  static final int HOUR = 3600;
  static final int DAY = 86_400;

  private static final Pattern DECIMAL = Pattern.compile("\\d{1,9}([.,]\\d{1,20})?");

  private Fractions() {}

  /** Returns whether text is a number without a sign or an exponent. */
  static boolean decimal(String text) {
    return DECIMAL.matcher(text).matches();
  }

  /** Returns whether text is such a number, and not a whole one. */
  static boolean broken(String text) {
    return decimal(text) && value(text) % 1 != 0;
  }

  static double value(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }

  private static int decimals(String text) {
    int mark = Math.max(text.indexOf('.'), text.indexOf(','));
    return mark < 0 ? 0 : text.length() - mark - 1;
  }

  /** Returns how far, in seconds, rounding to so many decimals of a unit can have moved a time. */
  private static double slack(int decimals, int unit) {
    return Math.max(1e-4, 0.501 * unit * Math.pow(10, -decimals));
  }

  private static double off(double seconds, int grain) {
    return Math.abs(seconds - grain * Math.rint(seconds / grain));
  }

  /** Returns a number of units in seconds, as a whole minute if that rounds to the same text. */
  static long seconds(String text, int unit) {
    double seconds = value(text) * unit;
    return off(seconds, 60) <= slack(decimals(text), unit)
        ? 60 * Math.round(seconds / 60)
        : Math.round(seconds);
  }

  /** Writes the seconds since midnight as a time of day. */
  static String clock(long seconds) {
    return String.format(
        Locale.ROOT, "%02d:%02d:%02d", seconds / HOUR, seconds / 60 % 60, seconds % 60);
  }

  /** Returns whether numbers of days are whole minutes or seconds but for their rounding. */
  static boolean roundedDays(List<String> sample) {
    List<String> days = sample.stream().filter(Fractions::decimal).toList();
    double slack = slack(days.stream().mapToInt(Fractions::decimals).max().orElse(0), DAY);
    int grain = slack < 0.05 ? 1 : 60;
    return slack < 5
        && days.stream().allMatch(text -> off(value(text) * DAY, grain) <= slack)
        && days.stream().anyMatch(text -> decimals(text) > 3 && !exact(text));
  }

  /** Returns whether a number of days is a whole number of seconds as it stands. */
  private static boolean exact(String text) {
    BigDecimal seconds = new BigDecimal(text.replace(',', '.')).multiply(BigDecimal.valueOf(DAY));
    return seconds.stripTrailingZeros().scale() <= 0;
  }

  /**
   * Returns whether hours such as 18.50 have decimals, and not minutes, after their mark. Where
   * both can be, the reading with the more even steps is taken.
   */
  static boolean decimalHours(List<String> sample) {
    List<String> hours = sample.stream().filter(Fractions::decimal).toList();

    if (hours.stream().anyMatch(text -> decimals(text) > 2 || value(text) % 1 > 0.595)) {
      return true;
    }
    double decimal = evenness(hours, text -> seconds(text, HOUR));
    double minutes = evenness(hours, Fractions::hoursAndMinutes);
    return decimal > minutes
        || (decimal == minutes && hours.stream().noneMatch(text -> decimals(text) == 2));
  }

  /** Returns the seconds in a time such as 18.30, or 18.3, which means half past six. */
  static long hoursAndMinutes(String text) {
    long packed = Math.round(100 * value(text));
    return packed / 100 * HOUR + packed % 100 * 60;
  }

  private static double evenness(List<String> hours, ToLongFunction<String> reading) {
    long[] times = hours.stream().mapToLong(reading).distinct().sorted().toArray();
    long[] steps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).toArray();
    if (steps.length == 0) {
      return 0;
    }
    long usual = Steps.commonest(steps);
    return Steps.share(steps, step -> step == usual);
  }
}
