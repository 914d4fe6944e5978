package fastlssm.data.internal.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses, parses and describes the distance between two steps of a grid. */
final class Steps {
  private static final Pattern GIVEN = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)? ?([a-z]*)");
  private static final long[] ROUND_SECONDS = {
    1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200, 1800, 3600, 7200, 10_800, 14_400, 21_600,
    43_200, 86_400, 604_800
  };

  private Steps() {}

  /** Returns the commonest value, and the smallest of several. */
  static long commonest(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    long best = sorted[0];
    int most = 0;
    int run = 0;
    for (int i = 0; i < sorted.length; i++) {
      run = i > 0 && sorted[i] == sorted[i - 1] ? run + 1 : 1;
      if (run > most) {
        most = run;
        best = sorted[i];
      }
    }
    return best;
  }

  /** Chooses a step from the distances between neighbouring readings. */
  static long choose(long[] distances, boolean clock) {
    long usual = commonest(distances);
    long least = Arrays.stream(distances).min().orElseThrow();
    if (share(distances, d -> d % least == 0) == 1
        && usual / least <= 12
        && (share(distances, d -> d == least) >= 0.1 || share(distances, d -> d == usual) < 0.5)) {
      return least;
    }
    long median = Arrays.stream(distances).sorted().toArray()[(distances.length - 1) / 2];
    boolean regular = share(distances, d -> d % usual == 0) >= 0.6;
    long step = regular ? usual : median;
    if (clock && share(distances, d -> d % step == 0) < 0.9) {
      long round =
          Arrays.stream(ROUND_SECONDS)
              .mapToObj(seconds -> seconds * Dates.SECOND)
              .min(Comparator.comparingLong(ticks -> Math.abs(ticks - step)))
              .orElseThrow();
      return Math.abs(round - step) <= (regular ? 0.05 : 0.25) * step ? round : step;
    }
    return step;
  }

  static double share(long[] values, LongPredicate test) {
    return Arrays.stream(values).filter(test).count() / (double) values.length;
  }

  /** Returns the months in a step such as 3mo, or 0 if it has another unit. */
  static long months(String text) {
    Matcher m = GIVEN.matcher(text.toLowerCase(Locale.ROOT));
    if (!m.matches() || text.contains(".")) {
      return 0;
    }
    int unit =
        switch (m.group(2)) {
          case "mo", "month", "months" -> 1;
          case "q", "quarter", "quarters" -> 3;
          case "y", "year", "years" -> 12;
          default -> 0;
        };
    return unit * (m.group(1) == null ? 1 : Long.parseLong(m.group(1)));
  }

  /** Returns the ticks in a step such as 30min, or 0 if it is not valid for these times. */
  static long ticks(String text, Times times) {
    Matcher m = GIVEN.matcher(text.toLowerCase(Locale.ROOT));
    if (!m.matches() || m.group(2).isEmpty() == times.calendar()) {
      return 0;
    }
    long unit =
        switch (m.group(2)) {
          case "" -> BigDecimal.TEN.pow(times.scale).longValueExact();
          case "ms" -> 1000;
          case "s", "second", "seconds" -> Dates.SECOND;
          case "min", "minute", "minutes" -> 60 * Dates.SECOND;
          case "h", "hour", "hours" -> 3600 * Dates.SECOND;
          case "d", "day", "days" -> Dates.DAY;
          case "w", "week", "weeks" -> 7 * Dates.DAY;
          default -> 0;
        };
    BigDecimal ticks =
        new BigDecimal(Objects.toString(m.group(1), "1")).multiply(BigDecimal.valueOf(unit));
    return ticks.doubleValue() > 1e18 ? 0 : ticks.setScale(0, RoundingMode.HALF_EVEN).longValue();
  }

  /** Describes a step as the option "step" takes it. */
  static String describe(long ticks, Times times) {
    if (!times.calendar()) {
      return BigDecimal.valueOf(ticks, times.scale).stripTrailingZeros().toPlainString();
    }
    long[] units = {Dates.DAY, 3600 * Dates.SECOND, 60 * Dates.SECOND};
    String[] names = {"d", "h", "min"};
    for (int i = 0; i < units.length; i++) {
      if (ticks % units[i] == 0) {
        return ticks / units[i] + names[i];
      }
    }
    return BigDecimal.valueOf(ticks, 6).stripTrailingZeros().toPlainString() + "s";
  }
}
