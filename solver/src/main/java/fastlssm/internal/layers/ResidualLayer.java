package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.ResidualModel;
import fastlssm.internal.Matrices;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.residuals.Autoregression;
import fastlssm.internal.layers.residuals.Residuals;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.vb.Parameters;
import java.util.List;

/**
 * What the states leave of each series: an AR(1) process, and the noise of a reading.
 *
 * @param processes for each row of C
 * @param cycleVariances for each row, the variance that its process gives the fit of its cycles
 * @param lastMeans each process's mean at the end of the last panel
 * @param lastVariances its variance there
 */
public record ResidualLayer(
    List<Autoregression> processes,
    double[] cycleVariances,
    double[] lastMeans,
    double[] lastVariances)
    implements Layer {
  private ResidualLayer(List<Autoregression> processes, double[] cycleVariances) {
    this(processes, cycleVariances, new double[processes.size()], new double[processes.size()]);
  }

  /** Returns the layer when it is switched off: the state-space model's own white noise. */
  public static ResidualLayer white(Parameters q) {
    return new ResidualLayer(
        q.noise().stream().map(tau -> new Autoregression(0, 0, tau.meanReciprocal())).toList(),
        new double[q.noise().size()]);
  }

  /** Fits each series' process by maximum likelihood, and smooths it. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    List<Autoregression> white = white(draft.layer(StateLayer.class).parameters()).processes;
    List<Autoregression> processes = white;
    if (draft.settings().residuals && !white.isEmpty()) {
      draft.settings().stages.accept("fitting the residuals");
      Residuals residuals = new Residuals(remainder.plan(), remainder.values());
      processes =
          draft.choice().residuals() == ResidualModel.WALK
              ? residuals.walks(white)
              : residuals.fit(white);
    }
    List<Cycle> cycles = draft.layer(CycleLayer.class).cycles();
    double spacing = remainder.data().timeline().spacing();
    double[] cycleVariances = new double[processes.size()];
    long[] counts = Layer.only(StateLayer.Posterior.class, remainder.components()).counts();
    for (int row = 0; row < cycleVariances.length && !cycles.isEmpty(); row++) {
      double readings = (double) Math.max(1, counts[row]);
      cycleVariances[row] =
          processes.get(row).regressionVariance(Cycle.harmonics(cycles), spacing, readings);
    }
    return new ResidualLayer(processes, cycleVariances).apply(remainder);
  }

  /** Returns whether every series' residual is white noise. */
  public boolean isWhite() {
    return processes.stream().allMatch(process -> process.variance() == 0);
  }

  @Override
  public Component apply(Remainder remainder) {
    if (isWhite()) {
      return new Smoothed(this, new double[0][][], new double[0][][]);
    }
    double[][][] means = remainder.take();
    return new Smoothed(this, means, new Residuals(remainder.plan(), means).smooth(processes));
  }

  @Override
  public Component extend(Frame future) {
    int steps = future.steps();
    double[][] means = new double[processes.size()][steps];
    double[][] variances = new double[processes.size()][steps];
    for (int row = 0; row < means.length; row++) {
      Autoregression process = processes.get(row);
      double decay = 1;
      for (int n = 0; n < steps; n++) {
        decay = decay < 1e-100 ? 0 : decay * process.persistence();
        means[row][n] = decay * lastMeans[row];
        variances[row][n] =
            process.variance() + decay * decay * (lastVariances[row] - process.variance());
      }
    }
    return new Smoothed(this, new double[][][] {means}, new double[][][] {variances});
  }

  /** The processes' moments by sequence, row and step; none where all of them are white. */
  private record Smoothed(ResidualLayer layer, double[][][] means, double[][][] variances)
      implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      return isZero() ? 0 : means[sequence][row][step];
    }

    @Override
    public void addMeans(int sequence, int row, int from, double factor, double[] values) {
      if (!isZero()) {
        Matrices.add(factor, means[sequence][row], from, values);
      }
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      Autoregression process = layer.processes.get(row);
      double variance = isZero() ? 0 : variances[sequence][row][step];
      sum.own += layer.cycleVariances[row] + variance + process.noise();
      sum.noise += process.noise();
      // Near its readings the residual is known, and there it also takes up an error in the cycles.
      double distance = process.variance() > 0 ? variance / process.variance() : 1;
      sum.borrowed *= distance * distance * distance * distance;
    }

    @Override
    public boolean isZero() {
      return means.length == 0;
    }

    @Override
    public boolean isIdle() {
      return false;
    }

    @Override
    public Layer endingAt(int sequence) {
      ResidualLayer ended = new ResidualLayer(layer.processes, layer.cycleVariances);
      for (int row = 0; row < ended.lastMeans.length && !isZero(); row++) {
        int last = means[sequence][row].length - 1;
        ended.lastMeans[row] = means[sequence][row][last];
        ended.lastVariances[row] = Math.max(0, variances[sequence][row][last]);
      }
      return ended;
    }
  }

  @Override
  public void store(Fields fields) {
    fields.putEach(
        "residual",
        row -> {
          Autoregression p = processes.get(row);
          return object(
              "persistence", p.persistence(), "variance", p.variance(), "noise", p.noise());
        });
    fields.putEach("cycles", "variance", row -> cycleVariances[row]);
    fields.end().putAll(object("residual_means", lastMeans, "residual_variances", lastVariances));
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(Stored file) {
    List<Autoregression> processes = file.each("residual", ResidualLayer::process);
    double[] cycleVariances = file.numbers("cycles", c -> c.get("variance").nonNegative());
    Node end = file.end();
    return end == null
        ? new ResidualLayer(processes, cycleVariances)
        : new ResidualLayer(
            processes,
            cycleVariances,
            end.get("residual_means").vector(processes.size()),
            end.get("residual_variances").items(processes.size()).stream()
                .mapToDouble(Node::nonNegative)
                .toArray());
  }

  private static Autoregression process(Node node) {
    Node persistence = node.get("persistence");
    if (persistence.nonNegative() >= 1) {
      throw persistence.mustBe("below 1");
    }
    return new Autoregression(
        persistence.number(), node.get("variance").nonNegative(), node.get("noise").positive());
  }
}
