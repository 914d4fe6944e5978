package fastlssm.data.internal.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MatrixReaderTest {
  @Test
  void readsASpreadsheetsExportAndNamesABadCell(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("c.csv"), "\ufeff1,\"2\"\r\n\r\n-3e2, .5");
    assertArrayEquals(new double[][] {{1, 2}, {-300, 0.5}}, MatrixReader.read(file));
    Files.writeString(file, "1,2\n3,x\n");
    assertEquals(
        file + ", line 2: 'x' in column 2 is not a number",
        assertThrows(IllegalArgumentException.class, () -> MatrixReader.read(file)).getMessage());
  }
}
