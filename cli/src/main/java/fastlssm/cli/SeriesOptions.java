package fastlssm.cli;

import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what kind of quantity each series is, and overrule what the data show. */
final class SeriesOptions {
  @Option(
      names = "--bounds",
      paramLabel = "[COL=]LOW:HIGH",
      description =
          "The range of one series, or of all others; either end may be empty, and none assumes"
              + " nothing. Repeatable (default: what the readings show).")
  List<String> bounds = new ArrayList<>();

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      description = "The scale of the fit: ${COMPLETION-CANDIDATES} (default: auto).")
  Transformation transform = Transformation.AUTO;

  @Option(
      names = "--angles",
      paramLabel = "COL",
      split = ",",
      description = "Directions in degrees or radians, which wrap round.")
  List<String> angles = new ArrayList<>();

  @Option(
      names = "--cumulative",
      paramLabel = "COL",
      split = ",",
      description = "Running totals, which never fall except at a reset.")
  List<String> cumulative = new ArrayList<>();

  @Option(
      names = "--inputs",
      paramLabel = "COL",
      split = ",",
      description =
          "Known inputs, such as a temperature, a price or a holiday flag. They explain the other"
              + " series and are not filled; a forecast needs their future values.")
  List<String> inputs = new ArrayList<>();

  /** One use of --bounds, for one series or for all. */
  private record Bounds(@Nullable String series, double low, double high) {
    static Bounds parse(String text) {
      // A name may hold any character, and a range holds no equals sign.
      int equals = text.lastIndexOf('=');
      String range = text.substring(equals + 1).strip();
      String[] ends = (range.equalsIgnoreCase("none") ? ":" : range).split(":", -1);
      if (ends.length != 2) {
        throw refusal(text, "write LOW:HIGH, COL=LOW:HIGH or none, as in 0: or humidity=0:100");
      }
      double low = end(text, ends[0], Double.NEGATIVE_INFINITY);
      double high = end(text, ends[1], Double.POSITIVE_INFINITY);
      if (!(low < high)) {
        throw refusal(text, "the lower end must be below the upper one");
      }
      return new Bounds(equals < 0 ? null : text.substring(0, equals), low, high);
    }

    private static double end(String text, String end, double open) {
      try {
        return end.isBlank() ? open : new BigDecimal(end.strip()).doubleValue();
      } catch (NumberFormatException e) {
        throw refusal(text, "'" + end + "' is not a number; leave an end empty to keep it open");
      }
    }

    boolean limits() {
      return Double.isFinite(low) || Double.isFinite(high);
    }
  }

  private static IllegalArgumentException refusal(String text, String cause) {
    return new IllegalArgumentException("--bounds " + text + ": " + cause);
  }

  /** Returns whether any of these options was given. */
  boolean given() {
    return assumes() || !bounds.isEmpty() || transform != Transformation.AUTO;
  }

  /** Returns whether they make a series anything but numbers as given. */
  boolean assumes() {
    return !angles.isEmpty()
        || !cumulative.isEmpty()
        || transform == Transformation.SQRT
        || transform == Transformation.LOG
        || bounds.stream().map(Bounds::parse).anyMatch(Bounds::limits);
  }

  /** Returns a model with these options, or says which is wrong. */
  StateSpaceModel applyTo(StateSpaceModel model) {
    for (String name : cumulative) {
      if (angles.contains(name)) {
        throw new IllegalArgumentException("--angles and --cumulative both name '" + name + "'");
      }
    }
    StateSpaceModel declared =
        model
            .withTransform(transform)
            .withAngles(angles.toArray(String[]::new))
            .withCumulative(cumulative.toArray(String[]::new));
    Set<@Nullable String> seen = new HashSet<>();
    for (String text : bounds) {
      Bounds range = Bounds.parse(text);
      String series = range.series();
      if (!seen.add(series)) {
        throw refusal(text, "an earlier --bounds covers the same series");
      } else if (series != null && angles.contains(series)) {
        throw refusal(text, "it is among the --angles, whose range is one whole turn");
      }
      declared =
          series == null
              ? declared.withBounds(range.low(), range.high())
              : declared.withBounds(series, range.low(), range.high());
    }
    return declared;
  }

  /** Refuses the name of a series that no panel has. */
  void check(List<Panel> panels) {
    List<String> columns = panels.stream().flatMap(p -> p.names().stream()).distinct().toList();
    require("--inputs", inputs.stream(), columns);
    List<String> names = columns.stream().filter(name -> !inputs.contains(name)).toList();
    require("--angles", angles.stream(), names);
    require("--cumulative", cumulative.stream(), names);
    require(
        "--bounds",
        bounds.stream().flatMap(b -> Stream.ofNullable(Bounds.parse(b).series())),
        names);
  }

  private static void require(String flag, Stream<String> wanted, List<String> names) {
    for (String name : wanted.toList()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "%s: there is no series '%s' among '%s'%s"
                .formatted(
                    flag,
                    name,
                    String.join("', '", names.stream().limit(12).toList()),
                    names.size() > 12 ? " and more" : ""));
      }
    }
  }
}
