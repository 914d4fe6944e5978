package fastlssm.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The gate's verdicts on trees whose costs are given. */
class GateTest {
  private static final Cost USUAL = new Cost(0.01, 300e3);
  private static final Gate.Tree BASE = scenario -> USUAL;
  private static final Gate.Tree OLD =
      scenario -> {
        if (scenario == Scenario.JOINT) {
          throw new Gate.LacksApiException("withResidualModel");
        }
        return USUAL;
      };

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @Test
  void anEqualTreePasses() throws Exception {
    assertTrue(passes(BASE, scenario -> new Cost(0.0102, 320e3), Scenario.values()));
    assertEquals(
        Scenario.values().length, lines().stream().filter(s -> s.contains(" ok ")).count());
  }

  @Test
  void aTreeThatIsSlowerInOneScenarioFails() throws Exception {
    Gate.Tree tree = scenario -> scenario == Scenario.OUTAGE ? new Cost(0.0125, 300e3) : USUAL;
    assertFalse(passes(BASE, tree, Scenario.OUTAGE, Scenario.WIDE));
    assertTrue(lines().get(0).matches("outage +SLOWER +time 1.25 .*"), lines().get(0));
    assertTrue(lines().get(1).matches("wide +ok .*"), lines().get(1));
  }

  @Test
  void oneForkThatAllocatesFailsAFasterTree() throws Exception {
    AtomicInteger forks = new AtomicInteger();
    Gate.Tree tree = scenario -> new Cost(0.005, forks.incrementAndGet() == 2 ? 500e3 : 300e3);
    assertFalse(passes(BASE, tree, Scenario.RANDOM));
    assertTrue(lines().get(0).matches("random +ALLOCATES .* 500 kB .* 300"), lines().get(0));
  }

  @Test
  void oneBadForkOfTheBaseExcusesNothing() throws Exception {
    AtomicInteger forks = new AtomicInteger();
    Gate.Tree base = scenario -> new Cost(0.01, forks.incrementAndGet() == 1 ? 574e6 : 300e3);
    assertFalse(passes(base, scenario -> new Cost(0.01, 5e6), Scenario.RANDOM));
  }

  @Test
  void onlyTheBaseMayLackAScenario() throws Exception {
    assertTrue(passes(OLD, BASE, Scenario.JOINT, Scenario.WIDE));
    assertTrue(lines().get(0).matches("joint +skipped.*withResidualModel"), lines().get(0));
    assertThrows(IOException.class, () -> passes(OLD, BASE, Scenario.JOINT));
    assertThrows(IOException.class, () -> passes(BASE, OLD, Scenario.JOINT, Scenario.WIDE));
  }

  @Test
  void aSlowdownIsToldFromNoise() {
    assertTrue(of(1.25, 1.22, 0.95, 1.31, 1.24).slower());
    assertFalse(of(1.0, 1.4, 0.97, 1.02, 1.01).slower());
    assertFalse(of(1.2, 0.8, 1.3, 0.9, 1.15).slower());
    assertTrue(of(1.2, 1.0, 1.15).inDoubt());
    assertFalse(of(1.0, 1.01, 0.98).inDoubt());
  }

  @Test
  void aForkKeepsTheLeastCostOfEachIterationButTheFirst() {
    ScenarioFork fork = new ScenarioFork();
    fork.fit(job(4_000_000, 9, 2, 8));
    Cost cost = fork.fit(job(2_000_000, 1, 6, 4));
    assertEquals(3, cost.seconds());
    assertEquals(2e6, cost.bytes(), 1e5);
  }

  private static Scenario.Job job(int bytes, double... seconds) {
    List<byte[]> kept = new ArrayList<>();
    return listener -> {
      for (double time : seconds) {
        kept.add(new byte[bytes]);
        listener.accept(new Progress(1, kept.size(), 0, time));
      }
    };
  }

  private boolean passes(Gate.Tree base, Gate.Tree tree, Scenario... scenarios) throws Exception {
    return new Gate(base, tree, 3)
        .passes(List.of(scenarios), new PrintStream(printed, true, UTF_8));
  }

  private List<String> lines() {
    return printed.toString(UTF_8).lines().toList();
  }

  private static Comparison of(double... ratios) {
    Comparison comparison = new Comparison();
    Arrays.stream(ratios).forEach(ratio -> comparison.add(new Cost(1, 0), new Cost(ratio, 0)));
    return comparison;
  }
}
