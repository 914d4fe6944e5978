package fastlssm.spark.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of a sum is the same however its terms are partitioned. */
class TreeSumTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 16, 200, 5000})
  void partitionsKeepEveryBracket(int partitions) {
    // "Aa" and "BB" have the same hash.
    List<String> places =
        Stream.concat(
                Stream.of("Aa", "BB", ""), IntStream.range(0, 300).mapToObj(Integer::toString))
            .map(HashRanges::place)
            .sorted()
            .toList();
    HashRanges ranges = new HashRanges(partitions);
    TreeSum<String> parts = brackets();
    places.stream()
        .collect(Collectors.groupingBy(ranges::getPartition, TreeMap::new, Collectors.toList()))
        .forEach((partition, share) -> parts.add(ranges.start(partition), sum(share)));
    assertEquals(sum(places), parts.total().orElseThrow());
    assertEquals(String.join("+", places), sum(places).replaceAll("[()]", ""));
  }

  private static String sum(List<String> places) {
    TreeSum<String> sum = brackets();
    places.forEach(place -> sum.add(HashRanges.hash(place), place));
    return sum.total().orElseThrow();
  }

  private static TreeSum<String> brackets() {
    return new TreeSum<>((left, right) -> "(" + left + "+" + right + ")");
  }
}
