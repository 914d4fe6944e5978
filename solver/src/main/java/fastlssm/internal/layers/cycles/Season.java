package fastlssm.internal.layers.cycles;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.json.Node;
import fastlssm.internal.panel.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A cycle whose shape is free: a table with an entry for each phase.
 *
 * @param name what users call it
 * @param frequency cycles for each unit of {@link Timeline#position}
 * @param days 7 for a week, whose days may be alike; otherwise 1
 * @param phases the entries for each of those days
 */
public record Season(String name, double frequency, int days, int phases) {
  static final double YEAR = 365.2425;

  /** The most entries in a day's table, which is one a minute. */
  private static final int MOST_PHASES = 1440;

  /** A period that is not a whole number of steps needs this many for a table to be fine enough. */
  private static final int FINE = 40;

  /**
   * Returns the seasons that a record of so many steps shows at least twice, the shortest first.
   */
  public static List<Season> candidates(Timeline timeline, long steps, Candidates wanted) {
    double spacing = timeline.spacing();
    List<Season> seasons = new ArrayList<>();
    if (wanted.calendar() && !(timeline instanceof Timeline.Numbers)) {
      add(seasons, "daily", 1 / spacing, 1, spacing);
      add(seasons, "weekly", 7 / spacing, spacing < 0.75 ? 7 : 1, spacing);
      if (spacing >= 1) {
        add(seasons, "annual", YEAR / spacing, 1, spacing);
      }
    }
    for (double period : Stream.concat(wanted.given().stream(), wanted.found().stream()).toList()) {
      add(seasons, Cycle.name(period), period, 1, spacing);
    }
    // The strongest period that was found may be the day of a week.
    double day = wanted.found().isEmpty() ? 0 : wanted.found().get(0);
    if (day > 12) {
      add(seasons, Cycle.name(7 * day), 7 * day, 7, spacing);
    }
    seasons.removeIf(season -> 2 * season.steps(timeline) > (double) steps + 1e-6);
    // A week whose day is left out would only take its place.
    for (Season season : List.copyOf(seasons)) {
      if (wanted.without().contains(season.name)) {
        seasons.removeIf(other -> other.equals(season) || other.hasDay(season));
      }
    }
    seasons.sort(Comparator.comparingDouble(season -> -season.frequency));
    return seasons;
  }

  /** Returns the lengths of the {@link #candidates}, to the nearest step. */
  public static int[] periods(Timeline timeline, long steps, Candidates wanted) {
    return candidates(timeline, steps, wanted).stream()
        .mapToInt(season -> (int) Math.round(season.steps(timeline)))
        .toArray();
  }

  private static void add(
      List<Season> seasons, String name, double period, int days, double spacing) {
    double day = period / days;
    boolean whole = Math.abs(day - Math.round(day)) < 1e-6;
    boolean repeated =
        seasons.stream().anyMatch(other -> Math.abs(other.frequency * period * spacing - 1) < 1e-9);
    if (day > 1.5 && (whole || day >= FINE) && !repeated) {
      seasons.add(
          new Season(
              name, 1 / (period * spacing), days, (int) Math.min(MOST_PHASES, Math.round(day))));
    }
  }

  private boolean hasDay(Season day) {
    return Math.abs(frequency * days / day.frequency - 1) < 1e-9;
  }

  /** Returns its length in the steps of a timeline. */
  public double steps(Timeline timeline) {
    return 1 / (frequency * timeline.spacing());
  }

  /** Returns the number of entries in its table. */
  public int size() {
    return days * phases;
  }

  /** Counts entries from 1970 to a time, so that the count modulo {@link #size} is its entry. */
  public long tick(double position) {
    // An irrational offset, so that no tidy time lies on the border between two entries.
    return (long) Math.floor(position * frequency * size() + 1 / Math.PI);
  }

  /** Returns the entry of each step of a panel. */
  public int[] entries(Frame frame) {
    return Arrays.stream(frame.localPositions())
        .mapToInt(p -> Math.floorMod(tick(p), size()))
        .toArray();
  }

  /** Returns the keys of a model file. */
  public Map<String, Object> fields() {
    return object("name", name, "frequency", frequency, "days", days, "phases", phases);
  }

  /** Reads what {@link #fields} returned. */
  public static Season read(Node node) {
    return new Season(
        node.get("name").text(),
        node.get("frequency").positive(),
        node.get("days").integer(1, 7),
        node.get("phases").integer(2, MOST_PHASES));
  }
}
