package fastlssm.cli.report;

import fastlssm.Panel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Builds one HTML file that needs nothing else and stays under {@link #LIMIT} bytes. All strings
 * are plain text. Series pickers share the bytes that the other blocks leave, and whatever is
 * reduced says so on the page.
 */
public final class Page {
  /** No page is as large as this. */
  public static final int LIMIT = 5_000_000;

  private static final int TARGET = LIMIT - 150_000;
  private static final int FIXED_BYTES = 3_000_000;
  private static final int LIST_BYTES = 400_000;
  private static final List<String> SCRIPTS =
      List.of("data.js", "time.js", "plot.js", "series.js", "charts.js");

  private record Picker(int before, SeriesSource source, int weight) {}

  private final String title;
  private final List<String> blocks = new ArrayList<>();
  private final List<Picker> pickers = new ArrayList<>();
  private long size;
  private int omitted;

  /** Starts a page. */
  public Page(String title, String subtitle) {
    this.title = title;
    add("<header>" + Text.element("h1", title) + Text.element("p", subtitle) + "</header>");
    add("<section class=\"lead\">");
  }

  /** Starts a section, which holds what is added until the next. */
  public Page section(String heading) {
    return add("</section><section>" + Text.element("h2", heading));
  }

  /** Adds a paragraph. */
  public Page paragraph(String text) {
    return add(Text.element("p", text));
  }

  /** Adds a row of headline figures, by label, in the map's order. */
  public Page facts(Map<String, String> facts) {
    StringBuilder html = new StringBuilder("<dl>");
    facts.forEach(
        (label, value) ->
            html.append(
                "<div>" + Text.element("dt", label) + Text.element("dd", value) + "</div>"));
    return add(html + "</dl>");
  }

  /** Adds a bulleted list, unless it is empty. */
  public Page list(List<String> items) {
    return items.isEmpty() ? this : add(items("<ul>", items, i -> Text.element("li", i), "</ul>"));
  }

  /** Adds a box of warnings, unless there are none. */
  public Page warnings(List<String> warnings) {
    String open = "<aside>" + Text.element("h2", Text.count(warnings.size(), "warning")) + "<ul>";
    return warnings.isEmpty()
        ? this
        : add(items(open, warnings, w -> Text.element("li", w), "</ul>") + "</aside>");
  }

  /** Adds a table. Its first column is set to the left, and the others as numbers. */
  public Page table(List<String> header, List<List<String>> rows) {
    String open = "<div class=\"scroll\"><table><thead>" + row("th", header) + "</thead><tbody>";
    return add(items(open, rows, cells -> row("td", cells), "</tbody></table></div>"));
  }

  /** Adds a bar for each label, of a share from 0 to 1. Those up to one half are grey. */
  public Page bars(List<String> labels, double[] shares) {
    List<String> bars = new ArrayList<>();
    for (int i = 0; i < shares.length; i++) {
      bars.add(
          String.format(
              Locale.ROOT,
              "<div>%s<i><b class=\"%s\" style=\"width:%.1f%%\"></b></i><span>%.2f</span></div>",
              Text.element("span", labels.get(i)),
              shares[i] > 0.5 ? "high" : "low",
              100 * shares[i],
              shares[i]));
    }
    return add(items("<div class=\"bars\">", bars, bar -> bar, "</div>"));
  }

  /** Adds a zoomable chart of up to ten lines. */
  public Page lines(String xName, String yName, List<Line> lines) {
    return add(Figures.lines(xName, yName, lines));
  }

  /** Adds a colour map of values from −1 to 1, which {@code cells} gives by row and column. */
  public Page matrix(List<String> rows, List<String> columns, Panel.Cells cells) {
    return add(Figures.matrix(rows, columns, cells));
  }

  /** Adds a map of a panel's gaps. */
  public Page gaps(Panel panel) {
    return add(Figures.gaps(panel));
  }

  /** Adds a series picker, whose share of the spare bytes goes by its positive weight. */
  public Page series(SeriesSource source, int weight) {
    pickers.add(new Picker(blocks.size(), source, weight));
    return add("\n");
  }

  /** Writes the page, and leaves the stream open. */
  public void writeTo(OutputStream out) throws IOException {
    String head =
        resource("head.html")
            + Text.element("title", title)
            + "<style>"
            + resource("page.css")
            + "</style></head><body><main>";
    StringBuilder tail = new StringBuilder("</section>");
    if (omitted > 0) {
      tail.append(
          Text.element("p", "The page has no room for " + Text.count(omitted, "part") + "."));
    }
    tail.append("<noscript>The charts need JavaScript.</noscript></main><script>'use strict';\n");
    for (String script : SCRIPTS) {
      tail.append(resource(script));
    }
    tail.append("</script></body></html>\n");

    long spare = TARGET - size - head.length() - tail.length();
    long weights = pickers.stream().mapToLong(Picker::weight).sum();
    write(out, head);
    int written = 0;
    for (Picker picker : pickers) {
      write(out, String.join("", blocks.subList(written, picker.before())));
      written = picker.before();
      String figure = SeriesPicker.figure(picker.source(), spare * picker.weight() / weights);
      write(out, figure);
      spare -= figure.length();
      weights -= picker.weight();
    }
    write(out, String.join("", blocks.subList(written, blocks.size())) + tail);
  }

  private Page add(String html) {
    if (size + html.length() > FIXED_BYTES) {
      omitted++;
    } else {
      size += html.length();
      blocks.add(html);
    }
    return this;
  }

  private static <T> String items(
      String open, List<T> items, Function<T, String> markup, String close) {
    StringBuilder html = new StringBuilder(open);
    int shown = 0;
    while (shown < items.size() && html.length() < LIST_BYTES) {
      html.append(markup.apply(items.get(shown++)));
    }
    html.append(close);
    if (shown < items.size()) {
      html.append(
          Text.element(
              "p", "The page has no room for " + Text.number(items.size() - shown) + " more."));
    }
    return html.toString();
  }

  private static String row(String tag, List<String> cells) {
    StringBuilder html = new StringBuilder("<tr>");
    cells.forEach(cell -> html.append(Text.element(tag, Text.clip(cell, Text.NAME))));
    return html + "</tr>";
  }

  private static void write(OutputStream out, String html) throws IOException {
    out.write(html.getBytes(StandardCharsets.UTF_8));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
