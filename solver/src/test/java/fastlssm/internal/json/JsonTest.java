package fastlssm.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JsonTest {
  private static Node read(String text) throws IOException {
    return Json.read("x.json", "valid JSON", new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  @Test
  void keysKeepTheirOrderOrAreSorted() {
    Map<String, Object> hashed = new HashMap<>(Map.of("p", 1, "a", Double.NaN, "q", "<\u00e9"));
    assertEquals(
        "{\"z\":true,\"m\":{\"a\":null,\"p\":1,\"q\":\"\\u003c\\u00E9\"}}",
        Json.forScript(Document.object("z", true, "m", hashed)));
  }

  @Test
  void doublesComeBackExactly() throws IOException {
    for (double value : new double[] {0.1 + 0.2, -0.0, Double.MIN_VALUE, Double.MAX_VALUE}) {
      assertEquals(value, read(Json.forScript(new double[] {value})).vector(1)[0]);
    }
  }

  @Test
  void errorsNameTheFileTheLineAndTheCause() {
    Map.of(
            "", "x.json is empty",
            "{\"a\":\n[1,", "x.json is truncated at line 2",
            "{\"a\":1,\n\"a\":2}", "at line 2: the key 'a' appears twice",
            "{} {}", "goes on after")
        .forEach(
            (text, expected) -> {
              String said =
                  assertThrows(IllegalArgumentException.class, () -> read(text)).toString();
              assertTrue(said.contains(expected), said);
            });
  }
}
