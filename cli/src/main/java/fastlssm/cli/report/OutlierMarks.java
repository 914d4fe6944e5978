package fastlssm.cli.report;

import fastlssm.Outlier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The outliers of a series picker, as runs of one reading, within a number of bytes. */
final class OutlierMarks {
  /** The most characters that a run takes in JSON. */
  private static final int RUN_BYTES = 50;

  private record Run(int from, int length, double reading) {}

  private final List<List<Run>> runs = new ArrayList<>();

  /** The most runs that one series shows. */
  private int most;

  OutlierMarks(SeriesSource source, long budget) {
    source.names().forEach(name -> runs.add(new ArrayList<>()));
    for (Outlier outlier : source.outliers()) {
      List<Run> own = runs.get(outlier.series());
      Run last = own.isEmpty() ? null : own.get(own.size() - 1);
      if (last != null
          && last.from() + last.length() == outlier.step()
          && last.reading() == outlier.reading()) {
        own.set(own.size() - 1, new Run(last.from(), last.length() + 1, last.reading()));
      } else {
        own.add(new Run(outlier.step(), 1, outlier.reading()));
      }
      most = Math.max(most, own.size());
    }
    while (most > 0 && bytes() > budget) {
      most /= 2;
    }
  }

  /** Returns the most bytes that the marks of all series take. */
  long bytes() {
    return RUN_BYTES * runs.stream().mapToLong(own -> Math.min(most, own.size())).sum();
  }

  /** Returns whether some outliers have no mark. */
  boolean thinned() {
    return runs.stream().anyMatch(own -> own.size() > most);
  }

  /** Returns the first step, the length and the reading of a series' runs, evenly thinned. */
  List<List<Number>> of(int series) {
    List<Run> own = runs.get(series);
    int shown = Math.min(most, own.size());
    return IntStream.range(0, shown)
        .mapToObj(i -> own.get((int) ((long) i * own.size() / shown)))
        .map(run -> List.<Number>of(run.from(), run.length(), run.reading()))
        .toList();
  }
}
