package fastlssm.data.internal.table;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Column names that suggest a time or a part of one. */
enum TimeNames {
  YEAR("year|yr|yy|yyyy|jahr|jaar|vuosi|ann\u00e9e|annee|a\u00f1o|ano|anno|\u00e5r|rok|\u5e74"),
  MONTH("month|mon|mo|mm|monat|maand|kk|kuukausi|mois|mes|mese|m\u00e5nad|\u6708"),
  QUARTER("quarter|qtr|quartal"),
  DAY("day|dy|dd|tag|dag|pv|p\u00e4iv\u00e4|jour|d\u00eda|dia|giorno|\u65e5"),
  DAY_OF_YEAR("doy|yday|jday|day.?of.?year|julian.?day"),
  HOUR(
      "hour|hr|hh|hhmm|hrmn|stunde|uur|klo|heure|hora|ora|time|zeit|uhrzeit|\u6642|(hour|hr|hora|heure|stunde|time)["
          + " _]?(utc|gmt|lst|local|end(ing)?|beginning|of.day|medi..o)"),
  MINUTE("minute|min|mi|mn|mm|minuten?"),
  SECOND("second|sec|ss"),
  /** Names that always mean a complete time, whatever the column holds. */
  WHOLE(
      "(.*[ _.])?(date|datum|datetime|timestamp)([ _.].*)?|time([ _](s|ms|utc|stamp))?|step|week"
          + "|period|epoch|unix.?(time)?|zeit|zeitstempel|fecha|tijd|yyyymm(dd)?(hh)?|aaaamm(jj)?(hh)?"),
  /** Names that mean a time only if the column comes first and only rises or only falls. */
  COUNTER("t|ts|index|idx|sample|tick|seconds|minutes|hours|days|elapsed.*|unnamed: 0|time.*");

  private final Pattern pattern;

  TimeNames(String names) {
    pattern = Pattern.compile("(?iu)(" + names + ")( ?[(\\[].*)?");
  }

  boolean matches(String name) {
    return pattern.matcher(name).matches();
  }

  static boolean any(String name) {
    return Stream.of(WHOLE, YEAR, MONTH, DAY).anyMatch(kind -> kind.matches(name))
        || name.equals("t");
  }
}
