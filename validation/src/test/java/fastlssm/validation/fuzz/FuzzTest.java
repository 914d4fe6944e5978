package fastlssm.validation.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import fastlssm.Transformation;
import fastlssm.data.TableReader;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.online.OnlineFilter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A damaged file is read, or refused with a message that names it, in bounded memory. The property
 * {@code fuzz.seeds} makes the run longer. The timeout only ends a hang.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
  private static final int SEEDS = Integer.getInteger("fuzz.seeds", 150);
  private static final long MOST_ALLOCATED = 1_000_000_000;
  private static final Pattern JARGON =
      Pattern.compile("Exception|out of bounds|For input string|Cannot invoke|: null$");
  private static final Path RESOURCES = Path.of("src/test/resources");

  @TempDir Path folder;

  private interface Damage {
    byte[] of(Random random) throws IOException;
  }

  private interface Reading {
    void of(Path file) throws IOException;
  }

  private void fuzz(Damage damage, Reading reading) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Path file = folder.resolve("damaged");
    Map<String, String> faults = new TreeMap<>();
    int refused = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Files.write(file, damage.of(new Random(seed * 0x9e3779b97f4a7c15L)));
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        reading.of(file);
      } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
        refused++;
        if (!clear(e, file)) {
          faults.putIfAbsent(origin(e), "seed " + seed + ": " + e + "\n");
        }
      }
      if (threads.getCurrentThreadAllocatedBytes() - before > MOST_ALLOCATED) {
        faults.put("memory at seed " + seed, "\n");
      }
    }
    assertEquals(Map.of(), faults);
    assertTrue(refused > 0 && refused < SEEDS, refused + " were refused");
  }

  /** Broken gzip data is an IOException, before which the command line puts the file's name. */
  private static boolean clear(Throwable e, Path file) {
    String message = String.valueOf(e.getMessage());
    return e instanceof IOException
        ? message.startsWith("the gzip data")
        : e instanceof IllegalArgumentException
            && message.contains(file.toString())
            && !JARGON.matcher(message).find();
  }

  private static String origin(Throwable e) {
    return Arrays.stream(e.getStackTrace())
        .map(StackTraceElement::toString)
        .filter(frame -> frame.contains("fastlssm."))
        .limit(2)
        .toList()
        .toString();
  }

  private static void table(Path file) throws IOException {
    TableReader.withDefaults().read(file);
  }

  private static List<byte[]> forms(String pattern) throws IOException {
    List<byte[]> forms = new ArrayList<>();
    try (Stream<Path> files = Files.list(RESOURCES.resolve("forms"))) {
      for (Path file : files.filter(f -> f.toString().matches(pattern)).sorted().toList()) {
        forms.add(Files.readAllBytes(file));
      }
    }
    return forms;
  }

  @Test
  void text() throws IOException {
    List<byte[]> forms = forms(".*(?<!expected)\\.(csv|tsv|txt)|.*workbook.*csv");
    fuzz(random -> Mutations.of(Mutations.any(forms, random), random), FuzzTest::table);
  }

  @Test
  void gzip() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int member = 0; member < 2; member++) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(forms(".*workbook.expected.csv").get(0));
      }
    }
    byte[] one = Arrays.copyOf(bytes.toByteArray(), bytes.size() / 2);
    fuzz(
        random -> Mutations.of(random.nextBoolean() ? one : bytes.toByteArray(), random),
        FuzzTest::table);
  }

  @Test
  void zip() throws IOException {
    byte[] table = forms(".*workbook.expected.csv").get(0);
    List<byte[]> archives = forms(".*xlsx");
    archives.add(zipped(new TreeMap<>(Map.of("table.csv", table, "README", table))));
    fuzz(random -> Mutations.of(Mutations.any(archives, random), random), FuzzTest::table);
  }

  /** The damage is done inside the archive, where no checksum gives it away. */
  @Test
  void workbook() throws IOException {
    List<byte[]> books = forms(".*xlsx");
    fuzz(
        random -> {
          Map<String, byte[]> parts = unzipped(Mutations.any(books, random));
          boolean sheet = random.nextBoolean();
          List<String> names =
              parts.keySet().stream().filter(n -> !sheet || n.contains("sheet")).toList();
          parts.computeIfPresent(
              Mutations.any(names, random), (name, part) -> Mutations.of(part, random));
          return zipped(parts);
        },
        FuzzTest::table);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-v1/model", "0.1.0/model", "0.1.0/plain-model"})
  void model(String name) throws IOException {
    fuzz(stored(name), FittedModel::read);
  }

  /** The files that are written today have parts that the release's lack. */
  @Test
  void currentModel() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Random noise = new Random(1);
    Panel panel =
        Panel.of(
            600,
            List.of("a", "b", "c"),
            (n, m) ->
                n % 17 == m
                    ? Double.NaN
                    : 20
                        + 0.01 * n * m
                        + 3 * Math.sin(n * Math.PI / 12 + m)
                        + Math.sin(n / 7.0)
                        + noise.nextGaussian());
    Timeline hours = new Timeline.Clock(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));
    StateSpaceModel.withLatentDimension(2)
        .withTransform(Transformation.SQRT)
        .withThreads(1)
        .fit(panel.withTimeline(hours))
        .model()
        .write(bytes);
    assertTrue(bytes.toString(StandardCharsets.UTF_8).contains("\"version\" : 2"));
    fuzz(random -> Mutations.of(bytes.toByteArray(), random), FittedModel::read);
  }

  @Test
  void online() throws IOException {
    fuzz(stored("0.1.0/online"), OnlineFilter::read);
  }

  @Test
  void hierarchy() throws IOException {
    fuzz(stored("0.1.0/hierarchy"), HierarchicalParameters::read);
  }

  private static Damage stored(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(RESOURCES.resolve("stored/" + name + ".json"));
    return random -> Mutations.of(bytes, random);
  }

  private static byte[] zipped(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static Map<String, byte[]> unzipped(byte[] archive) throws IOException {
    Map<String, byte[]> members = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        members.put(entry.getName(), zip.readAllBytes());
      }
    }
    return members;
  }
}
