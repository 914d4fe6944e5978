package fastlssm.data.internal.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a column's name suggests. {@link Roles} believes it only if the values agree.
 *
 * @param text the name's words in small letters, parted by blanks, without accents and units
 */
record Heading(String text) {
  private static final Pattern UNITS = Pattern.compile("(?<=.)[(\\[][^)\\]]*[)\\]]");
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
  private static final Pattern BREAKS =
      Pattern.compile("[^\\p{L}\\p{M}\\p{N}#]+|(?<=\\p{Ll}{2})(?=\\p{Lu})");

  private static final String PLACE = "station|stations|stn|site|estacion|estacao|poste|gauge";
  private static final String THING =
      PLACE + "|sensor|device|logger|meter|channel|store|location|serial|instrument|parameter";
  private static final String NUMBER = "no|nr|num|number|numero|nummer";
  private static final String QUALITY =
      "quality|qual|qualitaets?|qualitat|qualite|qualita|qualidade|calidad|kwaliteit|kvalitet"
          + "|laatu|validity|valid|qualifiers?|approval|grade";
  private static final String FLAG =
      "flags?|flg|flagged|status|ind|indicator|symbol|attributes|cd|q|f";

  private static final Pattern CHECK =
      Pattern.compile(
          "(.+ )?(qc|qa|qaqc|qf|qflag|qcflag|qcode|ssitc)( .+)?|qn( \\w+)?|(.+ )?("
              + QUALITY
              + ") ?(flags?|code|level|control|niveau|byte)( \\d+)?"
              // The Japanese and Chinese for quality, and the Japanese for a homogeneity number.
              + "|.*(\u54c1\u8cea|\u5747\u8cea|\u8d28\u91cf\u63a7\u5236|\u73fe\u8c61\u306a\u3057).*");
  private static final Pattern FLAG_WORD = Pattern.compile(QUALITY + "|" + FLAG);
  private static final Pattern FILLER = Pattern.compile("data|code|of|\\d+");
  private static final Pattern ID =
      Pattern.compile(
          "(.+ )?(id|uid|fips|wmo|wban|usaf|geoid)|id .+|(sta|sou|loc|obj|object|"
              + THING
              + ")id|(.+ )?("
              + THING
              + ") ?(code|"
              + NUMBER
              + ")|(code|codigo|"
              + NUMBER
              + ") ("
              + PLACE
              + ")");
  private static final Pattern KEY =
      Pattern.compile(PLACE + "|store|poc|zip|(.+ )?(member|replicate)");
  private static final Pattern CODE =
      Pattern.compile(
          "(.+ )?(code|version|serial|timezone)|codigo .+|table|tz|time zone|utc offset");
  private static final Pattern COORDINATE =
      Pattern.compile(
          "(.+ )?(lat|latitude|latitud|lon|lng|longitude|longitud|easting|northing)("
              + " (deg\\w*|[newsxy]|dd))?|long|(geo ?)?(breite|laenge)|stationshoehe|(("
              + PLACE
              + ") )?(elev|elevation|alt|altitude|altitud)( m| ft)?|("
              + PLACE
              + ") height");
  private static final Pattern COUNTER =
      Pattern.compile(
          "#|unnamed 0|"
              + NUMBER
              + "|(row|record|rec|line|obs|observation|sample|scan|seq|sequence|entry|index|idx)"
              + " ?(#|id|index|"
              + NUMBER
              + ")?");

  static Heading of(String name) {
    String plain = Normalizer.normalize(UNITS.matcher(name).replaceAll(" "), Normalizer.Form.NFD);
    String words = BREAKS.matcher(ACCENTS.matcher(plain).replaceAll("")).replaceAll(" ");
    return new Heading(words.strip().toLowerCase(Locale.ROOT));
  }

  List<String> words() {
    return List.of(text.split(" ", -1));
  }

  /** Returns whether the name speaks of quality control, as in TA_QC. */
  boolean check() {
    return CHECK.matcher(text).matches();
  }

  /** Returns whether the name may be a flag's, though "air quality" is a reading's. */
  boolean flag() {
    return words().stream().anyMatch(word -> FLAG_WORD.matcher(word).matches());
  }

  /** Returns whether a word of the name is a single letter. */
  boolean letters() {
    return words().stream().anyMatch(word -> word.length() < 2);
  }

  /** Returns the words that say what a flag is about. */
  List<String> subject() {
    return words().stream()
        .filter(word -> Stream.of(FLAG_WORD, FILLER).noneMatch(p -> p.matcher(word).matches()))
        .toList();
  }

  /** Returns whether the name is an identifier's, as in "station number". */
  boolean id() {
    return ID.matcher(text).matches();
  }

  /** Returns whether the name is that of something that has a series, as in "station". */
  boolean key() {
    return KEY.matcher(text).matches();
  }

  boolean code() {
    return CODE.matcher(text).matches();
  }

  boolean coordinate() {
    return COORDINATE.matcher(text).matches();
  }

  boolean counter() {
    return COUNTER.matcher(text).matches();
  }

  /** Returns whether numbers under this name may tell series apart. */
  boolean tellsApart() {
    return id() || key() || code() || coordinate();
  }
}
