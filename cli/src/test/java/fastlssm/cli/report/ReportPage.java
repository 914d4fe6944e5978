package fastlssm.cli.report;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** A written page, and the data of its charts. */
record ReportPage(String html) {
  static ReportPage of(Page page) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    page.writeTo(out);
    assertTrue(out.size() < 5_000_000, out.size() + " bytes");
    return new ReportPage(out.toString(StandardCharsets.UTF_8));
  }

  /** Returns the values under a key, at any depth, in the first chart of a kind. */
  List<String> values(String kind, String key) throws IOException {
    int start = html.indexOf('{', html.indexOf("data-chart=\"" + kind + "\""));
    return valuesIn(html.substring(start, html.indexOf("</script", start)), key);
  }

  static List<String> valuesIn(String text, String key) throws IOException {
    List<String> values = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(text)) {
      String field = "";
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.FIELD_NAME) {
          field = json.getText();
        } else if (token.isScalarValue() && field.equals(key)) {
          values.add(json.getText());
        }
      }
    }
    return values;
  }

  int number(String kind, String key) throws IOException {
    return Integer.parseInt(values(kind, key).get(0));
  }

  static List<double[]> unpack(String text, int length) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text));
    List<double[]> arrays = new ArrayList<>();
    while (bytes.hasRemaining()) {
      double low = bytes.getDouble();
      double unit = (bytes.getDouble() - low) / 65535;
      byte[] mask = new byte[(length + 7) / 8];
      bytes.get(mask);
      double[] values = new double[length];
      Arrays.setAll(
          values,
          i -> ((mask[i / 8] >> (i % 8)) & 1) == 0 ? Double.NaN : low + unit * bytes.getChar());
      arrays.add(values);
    }
    return arrays;
  }
}
