package fastlssm.data.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A random panel of some variables at some sites, and its cells in a random layout. */
final class RandomExport {
  enum Shape {
    WIDE,
    TWO_HEADERS,
    ROW_PER_SITE,
    ROW_PER_READING,
    ANNOTATED,
    ACROSS
  }

  private static final List<String> SITES = List.of("Pr\u00e9", "Oakmoor", "Z\u00fcrich");
  private static final List<String> VARIABLES = List.of("TA", "flow", "wind");

  final Shape shape;
  final RandomTimes times;
  final int steps;
  final int series;
  final List<List<String>> rows = new ArrayList<>();

  private final Random random;
  private final int variables;
  private final double[][] values;
  private final String gap;
  private final String mark;
  private final boolean respelled;

  RandomExport(Random random) {
    this.random = random;
    Shape drawn = pick(Shape.values());
    times = RandomTimes.draw(random, drawn == Shape.ACROSS);
    shape = drawn == Shape.TWO_HEADERS && times.headings().size() > 1 ? Shape.WIDE : drawn;
    steps = 26 + random.nextInt(20);
    variables = 2 + random.nextInt(2);
    series = variables * (2 + random.nextInt(2));
    gap = pick("", "", "NA", "MM", ":", "-9999");
    mark = pick("", "", "", "*", " e");
    respelled = random.nextBoolean();
    values = new double[steps][series];
    for (double[] step : values) {
      for (int m = 0; m < series; m++) {
        step[m] = random.nextInt(12) == 0 ? Double.NaN : (random.nextInt(500) - 100) / 10.0;
      }
    }
    if (shape == Shape.WIDE && random.nextInt(4) == 0) {
      // One sensor was never fitted.
      IntStream.range(0, steps).forEach(n -> values[n][1] = Double.NaN);
    }
    if (shape != Shape.ANNOTATED && random.nextInt(3) == 0) {
      rows.add(List.of("Station:", "Invented"));
      rows.add(List.of(""));
    }
    switch (shape) {
      case WIDE -> wide();
      case TWO_HEADERS -> twoHeaders();
      case ROW_PER_SITE -> rowPerSite();
      case ROW_PER_READING, ANNOTATED -> rowPerReading();
      case ACROSS -> across();
    }
  }

  double value(int step, int m) {
    return values[step][m];
  }

  String site(int m) {
    return SITES.get(m / variables);
  }

  String variable(int m) {
    return VARIABLES.get(m % variables);
  }

  private Shape pick(Shape[] shapes) {
    return shapes[random.nextInt(shapes.length)];
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String cell(int n, int m) {
    return Double.isNaN(values[n][m]) ? gap : values[n][m] + (random.nextInt(8) == 0 ? mark : "");
  }

  private String label(int n, int m) {
    if (!respelled || n % 5 != 4) {
      return site(m);
    }
    return n % 2 == 0
        ? site(m).toUpperCase(Locale.ROOT)
        : Normalizer.normalize(site(m), Normalizer.Form.NFD);
  }

  /** Columns that are built side by side, each from a function of the row. */
  private final class Sheet {
    private final List<String> header = new ArrayList<>();
    private final List<List<String>> body = new ArrayList<>();

    Sheet(int count) {
      IntStream.range(0, count).forEach(row -> body.add(new ArrayList<>()));
    }

    void add(String name, IntFunction<String> cell) {
      header.add(name);
      IntStream.range(0, body.size()).forEach(row -> body.get(row).add(cell.apply(row)));
    }

    void maybe(String name, IntFunction<String> cell) {
      if (random.nextInt(4) == 0) {
        add(name, cell);
      }
    }

    /** Adds the time of a table whose rows run through all steps, once or several times. */
    void time() {
      List<List<String>> cells = IntStream.range(0, steps).mapToObj(times::cells).toList();
      for (int part = 0; part < times.headings().size(); part++) {
        int j = part;
        add(times.headings().get(j), row -> cells.get(row % steps).get(j));
      }
    }

    void flag(String name) {
      maybe(name + "_QC", row -> pick("0", "0", "1", "2"));
      maybe(name + " Flag", row -> pick("", "", "", "E"));
    }

    void write() {
      rows.add(header);
      rows.addAll(body);
    }
  }

  private void wide() {
    Sheet sheet = new Sheet(steps);
    sheet.maybe("#", n -> "" + (n + 1));
    sheet.maybe("station number", n -> "099123");
    int first = sheet.header.size();
    sheet.time();
    int last = sheet.header.size();
    if (times.headings().contains("date") && random.nextBoolean()) {
      sheet.add("Year", n -> "" + times.time(n).getYear());
      sheet.add("Month", n -> "" + times.time(n).getMonthValue());
      sheet.add("Day", n -> "" + times.time(n).getDayOfMonth());
    }
    sheet.maybe("Latitude", n -> "41.25");
    for (int m = 0; m < series; m++) {
      int one = m;
      sheet.add(site(m) + "_" + variable(m), n -> cell(n, one));
      sheet.flag(site(m) + "_" + variable(m));
    }
    if (!sheet.header.contains("#") && random.nextInt(4) == 0) {
      Collections.reverse(sheet.body);
    }
    IntFunction<String> under =
        switch (random.nextInt(6)) {
          case 0 -> j -> j < last ? "-" : "degC";
          case 1 -> j -> j < first ? "15s" : j < last ? "20d" : "14n";
          case 2 -> j -> j == first ? "Transform:" : j < last ? "" : pick("1", "2", "5");
          default -> j -> "";
        };
    List<String> row = IntStream.range(0, sheet.header.size()).mapToObj(under).toList();
    if (!String.join("", row).isEmpty()) {
      sheet.body.add(0, row);
    }
    sheet.write();
  }

  private void twoHeaders() {
    Sheet sheet = new Sheet(steps);
    sheet.time();
    List<String> top = new ArrayList<>(List.of("Variable"));
    List<String> below = new ArrayList<>(List.of("Site"));
    for (int m = 0; m < series; m++) {
      int one = m;
      top.add(variable(m));
      below.add(site(m));
      sheet.add("", n -> cell(n, one));
    }
    rows.add(top);
    rows.add(below);
    sheet.write();
  }

  private void rowPerSite() {
    Sheet sheet = new Sheet(steps * series / variables);
    sheet.time();
    sheet.add("station", row -> label(row % steps, row / steps * variables));
    sheet.maybe("Site Latitude", row -> 41 + row / steps + ".25");
    sheet.maybe("Method Code", row -> "145");
    for (int v = 0; v < variables; v++) {
      int one = v;
      sheet.add(variable(v), row -> cell(row % steps, row / steps * variables + one));
      sheet.flag(variable(v));
    }
    sheet.write();
  }

  private void rowPerReading() {
    Sheet sheet = new Sheet(steps * series);
    String prefix = shape == Shape.ANNOTATED ? "_" : "";
    if (shape == Shape.ANNOTATED) {
      sheet.add("", row -> "");
      sheet.add("result", row -> "");
      sheet.add("table", row -> "" + row / steps);
    }
    sheet.time();
    sheet.add(prefix + "value", row -> cell(row % steps, row / steps));
    sheet.add(prefix + "field", row -> variable(row / steps));
    sheet.maybe(prefix + "measurement", row -> "room");
    sheet.add("sensor_id", row -> label(row % steps, row / steps));
    if (shape == Shape.ANNOTATED) {
      for (String annotation : List.of("#group false", "#datatype string")) {
        String[] words = annotation.split(" ", -1);
        rows.add(
            IntStream.range(0, sheet.header.size()).mapToObj(j -> words[Math.min(j, 1)]).toList());
      }
    }
    sheet.write();
  }

  private void across() {
    Sheet sheet = new Sheet(series);
    sheet.add("Country Name", this::site);
    sheet.add("Indicator Name", this::variable);
    sheet.maybe("Source", m -> "Survey");
    for (int n = 0; n < steps; n++) {
      int step = n;
      sheet.add(times.cells(n).get(0), m -> cell(step, m));
    }
    sheet.write();
  }
}
