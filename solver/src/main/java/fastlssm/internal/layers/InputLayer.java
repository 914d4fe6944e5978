package fastlssm.internal.layers;

import fastlssm.InputEffect;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.inputs.Design;
import fastlssm.internal.layers.inputs.Input;
import fastlssm.internal.layers.inputs.Response;
import fastlssm.internal.layers.inputs.ResponseFit;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The effects of known inputs. They are estimated together with a trend and cycles, but removed
 * first, so that the later layers fit the trend and the cycles that the inputs leave.
 *
 * @param inputs the inputs, whose values come with each {@link Frame}
 * @param responses by row of C and input
 */
public record InputLayer(List<Input> inputs, List<List<Response>> responses) implements Layer {
  /** The layer when there are no inputs. */
  public static final InputLayer NONE = new InputLayer(List.of(), List.of());

  /** Fits each series' response to each input of the data. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    Sequences data = remainder.data();
    List<Input> inputs =
        draft.settings().inputs.stream()
            .map(x -> Input.of(x, data.frames().stream().map(f -> f.inputs().column(x)).toList()))
            .toList();
    if (inputs.isEmpty()) {
      return NONE.apply(remainder);
    }
    // A cycle that is too weak to be chosen could still bias a coefficient, so all are allowed for.
    Candidates chosen = draft.choice().cycles();
    Candidates all =
        new Candidates(draft.settings().cycles, true, chosen.given(), chosen.found(), Set.of());
    Design design = new Design(data, inputs, all);
    double[][][] values = remainder.values();
    List<Series> rows = Series.rows(draft.series());
    List<List<Response>> responses = new ArrayList<>(Collections.nCopies(rows.size(), List.of()));
    remainder
        .plan()
        .forEach(
            rows.size(),
            row -> {
              double[] series =
                  Arrays.stream(values).flatMapToDouble(s -> Arrays.stream(s[row])).toArray();
              responses.set(row, ResponseFit.of(design, series));
            });
    InputLayer layer = new InputLayer(inputs, List.copyOf(responses));
    for (int j = 0; j < inputs.size(); j++) {
      layer.warnOfNoEffect(j, rows, draft);
    }
    return layer.apply(remainder);
  }

  private void warnOfNoEffect(int j, List<Series> rows, Draft draft) {
    List<Series> without =
        rows.stream().filter(s -> !responses.get(s.row()).get(j).known()).toList();
    String input = "the input '" + inputs.get(j).name() + "' ";
    if (inputs.get(j).knots().length == 1) {
      draft.warn(input + "is constant, so it has no effect; a flag needs a 0 wherever it is off");
    } else if (!without.isEmpty()) {
      draft.warn(
          input
              + "has no effect on '"
              + without.get(0).name()
              + (without.size() > 1 ? "' and " + (without.size() - 1) + " more series" : "'")
              + ": the readings cannot tell it from a trend, the cycles and the inputs before it");
    }
  }

  /** Returns the inputs' names. */
  public List<String> names() {
    return inputs.stream().map(Input::name).toList();
  }

  /** Returns the effects on one fitted series that the data determine, in its own unit. */
  public List<InputEffect> effects(Series series) {
    List<InputEffect> effects = new ArrayList<>();
    Transform transform = series.transform();
    for (int j = 0; j < inputs.size(); j++) {
      Response response = responses.get(series.row()).get(j);
      if (response.known()) {
        double[] knots = inputs.get(j).knots();
        double[] curve = response.curve();
        int last = knots.length - 1;
        double range = knots[last] - knots[0];
        double rise = transform.inverse(curve[last]) - transform.inverse(curve[0]);
        double middle = (curve[0] + curve[last]) / 2;
        double half = response.error() / 2;
        effects.add(
            new InputEffect(
                series.name(),
                inputs.get(j).name(),
                rise / range,
                Math.abs(transform.inverse(middle + half) - transform.inverse(middle - half))
                    / range,
                inputs.get(j).isStraight(curve),
                Arrays.stream(knots).boxed().toList(),
                Arrays.stream(curve)
                    .mapToObj(z -> transform.inverse(z) - transform.inverse(0))
                    .toList()));
      }
    }
    return effects;
  }

  @Override
  public Component apply(Remainder remainder) {
    return on(remainder.data().frames());
  }

  /** The frame may be of any time, but must carry the inputs. */
  @Override
  public Component extend(Frame future) {
    return on(List.of(future));
  }

  private Component on(List<Frame> frames) {
    return new Effects(
        this,
        frames.stream()
            .map(f -> inputs.stream().map(x -> x.bridged(f.inputs().column(x.name()))).toList())
            .toList());
  }

  /** The inputs by sequence and input. */
  private record Effects(InputLayer layer, List<List<Input.Bridged>> values) implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      double sum = 0;
      for (int j = 0; j < layer.inputs.size(); j++) {
        double x = values.get(sequence).get(j).values()[step];
        sum += layer.inputs.get(j).response(layer.responses.get(row).get(j).curve(), x);
      }
      return sum;
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      for (int j = 0; j < layer.inputs.size(); j++) {
        sum.borrowed +=
            values.get(sequence).get(j).doubts()[step] * layer.responses.get(row).get(j).variance();
      }
    }

    @Override
    public boolean isZero() {
      return layer.inputs.isEmpty();
    }

    @Override
    public Layer endingAt(int sequence) {
      return layer;
    }
  }

  @Override
  public void store(Fields fields) {
    if (!inputs.isEmpty()) {
      fields.root().put("inputs", inputs.stream().map(Input::fields).toList());
      fields.putEach(
          "responses", row -> responses.get(row).stream().map(Response::fields).toList());
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(Stored file) {
    if (!file.root().has("inputs")) {
      return NONE;
    }
    List<Input> inputs = file.root().get("inputs").items().stream().map(Input::read).toList();
    return new InputLayer(inputs, file.each("responses", node -> responses(node, inputs)));
  }

  private static List<Response> responses(Node node, List<Input> inputs) {
    List<Node> items = node.items(inputs.size());
    return IntStream.range(0, inputs.size())
        .mapToObj(j -> Response.read(items.get(j), inputs.get(j)))
        .toList();
  }
}
