package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Congruence;
import fastlssm.kernels.internal.chain.BlockSink;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.PairedBasis;
import fastlssm.kernels.internal.chain.SegmentedSolver;
import fastlssm.kernels.internal.chain.Segments;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The smoother for gappy readings, fused with the products that build its blocks and sum its
 * moments. The readings are repacked into lane order once. Not thread-safe.
 *
 * <p>The chain is the sequences end to end, each led by an initial state, with no coupling from one
 * to the next.
 */
public final class MaskedSmoother {
  /**
   * The sums of one pass. Terms are numbered as in {@link MaskedTerms}.
   *
   * @param second Σ mask·⟨xxᵀ⟩ for each term, d × d
   * @param weighted Σ y·⟨x⟩ for each series and for the initial states; zeros for the other roles
   * @param cross Σ ⟨x[n] x[n+1]ᵀ⟩
   * @param logDeterminant log det Ψ
   * @param lags the further sums of each series, or none if the residuals are white
   */
  public record Sums(
      double[][] second,
      double[][] weighted,
      double[] cross,
      double logDeterminant,
      List<LagSums> lags) {}

  /** With fewer states for each term, changing the terms' basis costs more than it saves. */
  private static final int PAIRED_STATES = 48;

  /** Smaller blocks have kernels of their own, which are as fast. */
  private static final int PAIRED_DIMENSION = 4;

  private final Plan plan;
  private final int d;
  private final int series;
  private final Segments segments;
  private final MaskedTerms terms;
  private final SegmentedSolver solver;
  private final MaskedSource[] sources;
  private final MomentSink[] sinks;
  private final List<LinkedSink> linkedSinks = new ArrayList<>();

  /** Allocates the whole workspace, for white residuals. */
  public MaskedSmoother(Plan plan, int d, Readings readings) {
    this(plan, d, readings, false);
  }

  /** Allocates the whole workspace; if {@code linked}, for autoregressive residuals as well. */
  public MaskedSmoother(Plan plan, int d, Readings readings, boolean linked) {
    series = readings.series();
    this.plan = plan;
    this.d = d;
    long states = states(readings.lengths());
    requireRoom(plan, states, d, series, 0, linked);
    plan.warmUp(d, linked);
    segments = Segments.of((int) states, plan);
    terms = new MaskedTerms(plan.arithmetic(), series, d, linked);
    solver = new SegmentedSolver(plan, segments, d);
    sources = new MaskedSource[plan.threads()];
    sinks = new MomentSink[plan.threads()];
    for (int group = 0; group < sources.length; group++) {
      Arena arena = solver.arena(group);
      sources[group] =
          linked
              ? new LinkedSource(arena, terms, d, series, segments.length())
              : new MaskedSource(arena, terms, d, series, segments.length(), 0);
      sinks[group] = new MomentSink(sources[group], d);
      if (sources[group] instanceof LinkedSource source) {
        linkedSinks.add(new LinkedSink(source, sinks[group]));
      }
    }
    plan.run(
        group -> {
          solver.arena(group).open();
          sources[group].repack(readings, segments, group);
        });
  }

  /** Returns the number of states in sequences of these lengths. */
  public static long states(int[] lengths) {
    long states = 0;
    for (int length : lengths) {
      states += length + 1L;
    }
    return states;
  }

  /** Refuses a job whose workspace and results, with {@code extra} more doubles, cannot fit. */
  public static void requireRoom(Plan plan, long states, int d, int series, double extra) {
    requireRoom(plan, states, d, series, extra, false);
  }

  /** The same, and if {@code linked}, with the workspace for autoregressive residuals. */
  public static void requireRoom(
      Plan plan, long states, int d, int series, double extra, boolean linked) {
    double block = d * (d + 3.0) / 2;
    double terms = (double) series + MaskedTerms.ROLES;
    double lanes = plan.arithmetic().lanes();
    double chunk = Math.min(MaskedSource.CHUNK_STATES, states + 4 * lanes);
    double buffers = plan.threads() * (chunk * (block + 2 * terms) + lanes * terms * (block + 8));
    double workspace =
        SegmentedSolver.doubles(plan, (double) states, d)
            + states * (terms + terms / 16 + 4)
            + buffers;
    if (linked) {
      workspace += states * (terms / 4 + 5) + 3 * buffers + plan.threads() * lanes * 16 * terms;
    }
    Sizes.require(
        "a model of " + d + " dimensions on " + (states - 1) + " steps of " + series + " series",
        workspace + states * block + extra,
        Math.max(workspace / plan.threads(), states * block));
  }

  /** Returns the terms, for the caller to set before each pass. */
  public MaskedTerms terms() {
    return terms;
  }

  /** Returns the number of readings of a series. */
  public long count(int series) {
    return Arrays.stream(sources).mapToLong(source -> source.counts[series]).sum();
  }

  /** Returns the sum of the squares of a series' readings. */
  public double squares(int series) {
    return Arrays.stream(sources).mapToDouble(source -> source.squares[series]).sum();
  }

  /** Returns what this smoother runs on. */
  public Plan plan() {
    return plan;
  }

  /** Returns the largest share of a segment that the last pass read to find its boundaries. */
  public double shareRead() {
    return solver.shareRead();
  }

  /** Returns the share of the steps at which the last pass had only the means to compute. */
  public double shareSteady() {
    return solver.shareSteady();
  }

  /**
   * Returns the runs of the mask for each state, which is the share of its products that is
   * computed.
   */
  public double shareSummed() {
    double runs = 0;
    for (MaskedSource source : sources) {
      runs += source.products.bits.runs(0, source.length());
    }
    return runs / segments.states();
  }

  /** Returns whether the last pass ran in a {@link PairedBasis}. */
  public boolean wasPaired() {
    return sources[0].table.basis != null;
  }

  /** Smooths, and keeps only the sums. */
  public Sums sums() {
    int count = sources[0].terms;
    boolean pays = d >= PAIRED_DIMENSION && segments.states() / count >= PAIRED_STATES;
    MaskedTerms used = pays ? terms.paired(plan) : terms;
    double logDeterminant =
        solve(used, terms.linked ? linkedSinks.toArray(new BlockSink[0]) : sinks);
    int lanes = segments.lanes();
    double[][] second = new double[count][d * d];
    double[][] weighted = new double[count][d];
    double[] cross = new double[d * d];
    plan.forEach(count, m -> total(m, second[m], weighted[m]));
    for (MomentSink sink : sinks) {
      for (int p = 0; p < d * d; p++) {
        cross[p % d * d + p / d] +=
            Lanes.sum(lanes, sink.source.arena.memory(), sink.cross + p * lanes);
      }
    }
    PairedBasis basis = used.basis;
    if (basis != null) {
      plan.forEachWith(
          count,
          () -> {
            Congruence moments = basis.moments(plan.arithmetic());
            return m -> {
              second[m] = moments.of(second[m]);
              weighted[m] = basis.mean(weighted[m]);
            };
          });
      logDeterminant -= 2 * basis.logDeterminant() * segments.states();
      return new Sums(second, weighted, basis.crossMoment(cross), logDeterminant, List.of());
    }
    List<LagSums> lags = new ArrayList<>();
    for (int m = 0; terms.linked && m < series; m++) {
      lags.add(LinkedSink.total(linkedSinks, m));
    }
    return new Sums(second, weighted, cross, logDeterminant, lags);
  }

  /** Adds up one term's sums over the groups. */
  private void total(int term, double[] second, double[] weighted) {
    int lanes = segments.lanes();
    for (MomentSink sink : sinks) {
      double[] w = sink.source.arena.memory();
      for (int i = 0, p = sink.source.products.sum(term); i < d; i++) {
        for (int j = 0; j <= i; j++, p++) {
          second[i * d + j] += w[p];
          second[j * d + i] = second[i * d + j];
        }
        if (term < sink.source.columns) {
          weighted[i] +=
              Lanes.sum(lanes, w, sink.weighted + (i * sink.source.columns + term) * lanes);
        }
      }
    }
  }

  /** Smooths, writes the results of every state, and returns log det Ψ. */
  public double states(ChainResult result) {
    BlockSink[] writers = new BlockSink[sources.length];
    for (int group = 0; group < writers.length; group++) {
      writers[group] = result.sink(segments, group, d);
    }
    return solve(terms, writers);
  }

  /** Runs the two masked products without the passes between them, so that they can be timed. */
  public void runProducts() {
    plan.run(
        group -> {
          MaskedSource source = sources[group];
          int to = solver.store(group);
          for (int from = 0; from < source.length(); from += source.chunk) {
            int count = Math.min(source.chunk, source.length() - from);
            source.load(from, count, to);
            for (int step = from; step < from + count; step++) {
              source.products.take(step, from);
            }
            sinks[group].gather(from, count, to, source.stride);
          }
        });
  }

  private double solve(MaskedTerms used, BlockSink[] into) {
    for (MaskedSource source : sources) {
      source.refresh(used);
    }
    return solver.solve(sources, into);
  }
}
