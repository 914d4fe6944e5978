package fastlssm.data.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.data.TableReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Writes random panels in random combinations of layouts, and reads them back with no options. */
class RandomLayoutsTest {
  private static final int TABLES = Integer.getInteger("layouts.tables", 400);

  @Test
  void everyPanelIsReadBackExactly() throws IOException {
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < TABLES; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      RandomExport export = new RandomExport(random);
      String text = RandomFiles.text(export.rows, random);
      boolean workbook = random.nextInt(6) == 0;
      byte[] bytes = workbook ? RandomFiles.workbook(export.rows) : RandomFiles.pack(text, random);
      try {
        check(
            export,
            TableReader.withDefaults().read("export", new ByteArrayInputStream(bytes)).panel());
      } catch (IllegalArgumentException | AssertionError e) {
        String head = text.lines().limit(6).collect(Collectors.joining("\n"));
        failures.add(
            "seed "
                + seed
                + ", "
                + export.shape
                + (workbook ? " in a workbook: " : ": ")
                + e.getMessage()
                + "\n"
                + head);
      }
    }
    assertTrue(failures.isEmpty(), () -> String.join("\n\n", failures));
  }

  private static void check(RandomExport export, Panel panel) {
    assertEquals(export.series, panel.series(), panel.names()::toString);
    assertEquals(export.steps, panel.steps(), "steps");
    for (int n = 0; n < export.steps; n++) {
      assertEquals(export.times.label(n), panel.timeline().label(n));
    }
    for (int m = 0; m < export.series; m++) {
      List<String> words = List.of(export.site(m), export.variable(m));
      List<String> names =
          panel.names().stream().filter(name -> words.stream().allMatch(name::contains)).toList();
      assertEquals(1, names.size(), () -> words + " among " + panel.names());
      int column = panel.names().indexOf(names.get(0));
      for (int n = 0; n < export.steps; n++) {
        assertEquals(export.value(n, m), panel.value(n, column), names.get(0));
      }
    }
  }
}
