package fastlssm.cli.report;

import fastlssm.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Fits series into a number of bytes: whole if they fit, or else as bins and a few stretches. */
final class SeriesPicker {
  private static final int FEWEST_BINS = 150;
  private static final int MOST_BINS = 1500;
  private static final int STRETCHES = 3;
  private static final int SHORTEST_STRETCH = 48;

  /** Room for the keys and small numbers around one packed string. */
  private static final int WRAPPING = 100;

  /** Room for the caption and the time axis. */
  private static final int FRAME = 8000;

  private final SeriesSource source;
  private final int stretchArrays;
  private final List<String> names = new ArrayList<>();
  private final List<String> reductions = new ArrayList<>();
  private final List<Map<String, Object>> series = new ArrayList<>();

  private SeriesPicker(SeriesSource source) {
    this.source = source;
    stretchArrays = Stretch.arrays(source);
  }

  /** Returns a figure of at most {@code budget} bytes. */
  static String figure(SeriesSource source, long budget) {
    return new SeriesPicker(source).build(budget - FRAME);
  }

  private String build(long budget) {
    int steps = source.steps();
    long least = Math.min(stretchSize(steps), binsSize(FEWEST_BINS));
    OutlierMarks marks = new OutlierMarks(source, budget / 5);
    if (marks.thinned()) {
      reductions.add("Only some of the outliers are marked; outliers.csv lists all.");
    }
    long room = budget - marks.bytes();
    for (String name : source.names()) {
      String clipped = Text.clip(name, Text.NAME);
      int size = Json.forScript(clipped).length() + 1;
      if (room - size < least * (names.size() + 1)) {
        break;
      }
      room -= size;
      names.add(clipped);
    }
    if (names.isEmpty()) {
      return Text.element("p", "The page has no room for these series.");
    }
    if (names.size() < source.names().size()) {
      reductions.add(
          "The picker holds the first %s of %s series."
              .formatted(Text.number(names.size()), Text.number(source.names().size())));
    }
    if (!names.equals(source.names().subList(0, names.size()))) {
      reductions.add("Long names are shortened.");
    }
    int width = 1;
    if (fitsWhole(room)) {
      for (int m = 0; m < names.size(); m++) {
        series.add(
            Map.of(
                "stretches",
                List.of(new Stretch(0, steps).data(source, m)),
                "outliers",
                marks.of(m)));
      }
    } else {
      width = addBinned(room / names.size(), marks);
    }
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("time", TimeAxis.of(source.timeline(), steps));
    data.put("estimate", Text.clip(source.estimateName(), Text.NAME));
    data.put("gapsOnly", source.gapsOnly());
    data.put("origin", source.origin());
    data.put("width", width);
    data.put("names", names);
    data.put("series", series);
    return Figures.figure("series", data, String.join(" ", reductions));
  }

  private boolean fitsWhole(long room) {
    int steps = source.steps();
    if (!source.gapsOnly()) {
      return stretchSize(steps) * names.size() <= room;
    }
    if (2L * steps * names.size() > room) {
      return false;
    }
    long size = 0;
    for (int m = 0; m < names.size() && size <= room; m++) {
      long finite = steps;
      for (int step = 0; step < steps; step++) {
        finite += Double.isNaN(source.reading().at(step, m)) ? stretchArrays - 2 : 0;
      }
      size += WRAPPING + PackedArrays.size(stretchArrays, steps, finite);
    }
    return size <= room;
  }

  /** Spends a third of each series' bytes on bins and the rest on stretches; returns the width. */
  private int addBinned(long each, OutlierMarks marks) {
    int steps = source.steps();
    long wanted = Math.max(FEWEST_BINS, Math.min(MOST_BINS, each / 3 * 1000 / binsSize(1000)));
    int width = Math.max(2, Bins.count(steps, (int) wanted));
    int count = Bins.count(steps, width);
    long spare = (each - binsSize(count)) / STRETCHES - stretchSize(8);
    int length = (int) Math.min(steps / STRETCHES, spare * 1000 / stretchSize(1000));
    int stretches = length < SHORTEST_STRETCH ? 0 : STRETCHES;

    Bins[] bins = new Bins[names.size()];
    Arrays.setAll(bins, m -> new Bins(source, m, width));
    for (int bin = 0; bin < count; bin++) {
      double[][] means =
          source.mean().block(bin * width, Math.min(width, steps - bin * width), bins.length);
      for (int m = 0; m < bins.length; m++) {
        bins[m].fill(bin, means[m]);
      }
    }
    // The page is the last file to be finished, so this would otherwise leave cores idle.
    List<List<Object>> details =
        IntStream.range(0, bins.length)
            .parallel()
            .mapToObj(m -> details(m, stretches, length))
            .toList();
    for (int m = 0; m < bins.length; m++) {
      series.add(
          Map.of("bins", bins[m].pack(), "stretches", details.get(m), "outliers", marks.of(m)));
    }
    reductions.add(
        "To keep the page small, the record is drawn in bins of "
            + Text.count(width, "step")
            + ", each from its lowest to its highest value.");
    if (stretches > 0) {
      reductions.add(
          "Three stretches of "
              + Text.count(length, "step")
              + " in each series, marked along the top, zoom to full resolution.");
    }
    return width;
  }

  /** Returns so many stretches of a series, each from another part of the record. */
  private List<Object> details(int m, int stretches, int length) {
    int part = source.steps() / STRETCHES;
    List<Object> details = new ArrayList<>();
    for (int k = 0; k < stretches; k++) {
      int to = k == stretches - 1 ? source.steps() : (k + 1) * part;
      details.add(Stretch.atLongestGap(source, m, k * part, to, length).data(source, m));
    }
    return details;
  }

  private long stretchSize(int length) {
    long finite = source.gapsOnly() ? stretchArrays - 1 : stretchArrays;
    return WRAPPING + PackedArrays.size(stretchArrays, length, finite * length);
  }

  private long binsSize(int count) {
    int arrays = Bins.arrays(source);
    return WRAPPING + PackedArrays.size(arrays, count, (long) arrays * count);
  }
}
