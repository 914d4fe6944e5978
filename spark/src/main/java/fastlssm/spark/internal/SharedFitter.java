package fastlssm.spark.internal;

import fastlssm.Panel;
import fastlssm.PanelSummary;
import fastlssm.PanelSums;
import fastlssm.SharedFit;
import fastlssm.StateSpaceModel;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One model of all panels: each pass is a job that maps the panels to terms and adds them. */
public final class SharedFitter {
  private final HashRanges ranges;
  private final JavaPairRDD<String, byte[]> panels;

  /** The panels that the solver has refused, by their place. */
  private final Map<String, Status> refused = new TreeMap<>();

  /** The fit, and a row for each panel. */
  public record Result(SharedFit fit, Dataset<Row> statuses) {}

  private SharedFitter(LongTable table) {
    ranges = new HashRanges(table.partitions());
    panels =
        table
            .panels()
            .mapToPair(p -> new Tuple2<>(HashRanges.place(p.status().key()), Packing.pack(p)))
            .repartitionAndSortWithinPartitions(ranges);
  }

  public static Result fit(LongTable table, StateSpaceModel model, TaskResources resources) {
    SharedFitter fitter = new SharedFitter(table);
    fitter.panels.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      SharedFit fit = fitter.fitUsable(model, resources);
      return new Result(fit, table.statuses(fitter.statuses()));
    } finally {
      fitter.panels.unpersist(false);
    }
  }

  /**
   * Starts again whenever a pass loses a panel, whose readings would otherwise stay in the scaling
   * and in the earlier iterations.
   */
  private SharedFit fitUsable(StateSpaceModel model, TaskResources resources) {
    while (true) {
      try {
        Census census = pass(Census::of, Census::plus);
        return model.fitFromSums(
            census.sorted(),
            fitted -> pass(panel -> fitted.sums(panel, resources.execution()), PanelSums::plus));
      } catch (PanelsLost e) {
        refused.putAll(e.statuses);
      }
    }
  }

  /** Returns the sum of a term over the usable panels. */
  private <T extends Serializable> T pass(Term<T> term, Plus<T> plus) {
    Set<String> skipped = Set.copyOf(refused.keySet());
    List<byte[]> parts =
        panels
            .mapPartitions(
                places -> List.of(Packing.pack(part(places, skipped, term, plus))).iterator())
            .collect();
    TreeSum<T> sum = new TreeSum<>(plus);
    Map<String, Status> lost = new TreeMap<>();
    for (int partition = 0; partition < parts.size(); partition++) {
      @SuppressWarnings("unchecked") // Packed just above.
      Part<T> part = Packing.unpack(parts.get(partition), Part.class);
      lost.putAll(part.lost());
      if (part.sum() != null) {
        sum.add(ranges.start(partition), part.sum());
      }
    }
    if (!lost.isEmpty()) {
      throw new PanelsLost(lost);
    }
    return sum.total().orElseThrow(this::nothingUsable);
  }

  /** Runs on an executor. */
  private static <T extends Serializable> Part<T> part(
      Iterator<Tuple2<String, byte[]>> places, Set<String> skipped, Term<T> term, Plus<T> plus) {
    TreeSum<T> sum = new TreeSum<>(plus);
    Map<String, Status> lost = new HashMap<>();
    while (places.hasNext()) {
      Tuple2<String, byte[]> place = places.next();
      Gathered panel = Packing.unpack(place._2(), Gathered.class);
      PanelValues readings = panel.readings();
      if (readings == null || skipped.contains(place._1())) {
        continue;
      }
      T found;
      try {
        found = term.of(readings.panel());
      } catch (IllegalArgumentException | ArithmeticException e) {
        lost.put(place._1(), Status.failed(panel.status().key(), e.getMessage()));
        continue;
      }
      sum.add(HashRanges.hash(place._1()), found);
    }
    return new Part<>(sum.total().orElse(null), lost);
  }

  private JavaRDD<Status> statuses() {
    Map<String, Status> known = Map.copyOf(refused);
    return panels.map(
        place ->
            known.getOrDefault(place._1(), Packing.unpack(place._2(), Gathered.class).status()));
  }

  private IllegalArgumentException nothingUsable() {
    List<String> first =
        statuses().map(s -> "for example, panel '" + s.key() + "': " + s.message()).take(1);
    return new IllegalArgumentException(
        "there is no panel to fit; "
            + (first.isEmpty() ? "the DataFrame has no rows" : first.get(0)));
  }

  private interface Term<T> extends Serializable {
    T of(Panel panel);
  }

  private interface Plus<T> extends BinaryOperator<T>, Serializable {}

  /** One partition's share of a pass. */
  private record Part<T extends Serializable>(@Nullable T sum, Map<String, Status> lost)
      implements Serializable {}

  /** A summary with the names of its series. */
  private record Census(PanelSummary summary, Set<String> names) implements Serializable {
    static Census of(Panel panel) {
      return new Census(PanelSummary.of(panel), new TreeSet<>(panel.names()));
    }

    Census plus(Census other) {
      Set<String> both = new TreeSet<>(names);
      both.addAll(other.names);
      return new Census(summary.plus(other.summary), both);
    }

    /** A summary lists series as they first appear, so a panel of gaps in front sorts them. */
    PanelSummary sorted() {
      return PanelSummary.of(Panel.of(1, List.copyOf(names), (step, series) -> Double.NaN))
          .plus(summary);
    }
  }

  /** Leaves a fit from within a pass. */
  private static final class PanelsLost extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Map<String, Status> statuses;

    PanelsLost(Map<String, Status> statuses) {
      this.statuses = statuses;
    }
  }
}
