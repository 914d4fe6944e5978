package fastlssm.internal.layers;

import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.cycles.ProfileFit;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The sharp part of the cycles, and weekly patterns: a table for each season and series.
 *
 * @param seasons the seasons that the data show
 * @param tables by season, row of C and entry
 */
public record ProfileLayer(List<Season> seasons, List<double[][]> tables) implements Layer {
  /** The layer when it is switched off. */
  public static final ProfileLayer NONE = new ProfileLayer(List.of(), List.of());

  /** Fits each season to what the shorter ones leave. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    Sequences data = remainder.data();
    Candidates wanted = draft.choice().cycles();
    List<Season> seasons = new ArrayList<>();
    List<double[][]> tables = new ArrayList<>();
    List<Season> candidates =
        wanted.shapes() && !Series.rows(draft.series()).isEmpty()
            ? Season.candidates(data.timeline(), data.steps(), wanted)
            : List.of();
    double[][][] values = candidates.isEmpty() ? new double[0][][] : remainder.values();
    for (int i = 0; i < candidates.size(); i++) {
      Season season = candidates.get(i);
      double[][] table =
          new ProfileFit(remainder.plan(), values, data.frames(), season).result().orElse(null);
      if (table != null) {
        if (i + 1 < candidates.size()) {
          values = seasons.isEmpty() ? remainder.borrow() : values;
          new ProfileLayer(List.of(season), Collections.singletonList(table))
              .removeFrom(values, remainder);
        }
        seasons.add(season);
        tables.add(table);
      }
    }
    return new ProfileLayer(seasons, tables).apply(remainder);
  }

  private void removeFrom(double[][][] values, Remainder remainder) {
    Component found = apply(remainder);
    remainder
        .plan()
        .forEach(
            values[0].length,
            row -> {
              for (int s = 0; s < values.length; s++) {
                found.addMeans(s, row, 0, -1, values[s][row]);
              }
            });
  }

  @Override
  public Component apply(Remainder remainder) {
    return on(remainder.data().frames());
  }

  @Override
  public Component extend(Frame future) {
    return on(List.of(future));
  }

  private Component on(List<Frame> frames) {
    return new Lookup(
        this,
        frames.stream()
            .map(frame -> seasons.stream().map(s -> s.entries(frame)).toArray(int[][]::new))
            .toArray(int[][][]::new));
  }

  /** The entries by sequence, season and step. */
  private record Lookup(ProfileLayer layer, int[][][] entries) implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      double sum = 0;
      for (int i = 0; i < entries[sequence].length; i++) {
        sum += layer.tables.get(i)[row][entries[sequence][i][step]];
      }
      return sum;
    }

    @Override
    public void addMeans(int sequence, int row, int from, double factor, double[] values) {
      for (int i = 0; i < entries[sequence].length; i++) {
        double[] table = layer.tables.get(i)[row];
        int[] places = entries[sequence][i];
        for (int n = 0; n < values.length; n++) {
          values[n] += factor * table[places[from + n]];
        }
      }
    }

    @Override
    public boolean isZero() {
      return layer.seasons.isEmpty();
    }

    @Override
    public Layer endingAt(int sequence) {
      return layer;
    }
  }

  @Override
  public void store(Fields fields) {
    if (!seasons.isEmpty()) {
      fields.root().put("seasons", seasons.stream().map(Season::fields).toList());
      fields.putEach("profiles", row -> tables.stream().map(table -> table[row]).toList());
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(Stored file) {
    if (!file.root().has("seasons")) {
      return NONE;
    }
    List<Season> seasons = file.root().get("seasons").items().stream().map(Season::read).toList();
    List<double[][]> tables = new ArrayList<>();
    for (Season season : seasons) {
      tables.add(
          file.each(
                  "profiles", p -> p.items(seasons.size()).get(tables.size()).vector(season.size()))
              .toArray(double[][]::new));
    }
    return new ProfileLayer(seasons, tables);
  }
}
