package fastlssm.validation;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The boundaries of docs/architecture.md, and the list of the public API. */
class BoundariesTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(place -> !place.contains("/test-classes/"))
          .importPackages("fastlssm");
  private static final List<String> EXPORTED =
      List.of(
          "fastlssm",
          "fastlssm.data",
          "fastlssm.kalman",
          "fastlssm.online",
          "fastlssm.hierarchy",
          "fastlssm.kernels");
  private static final String[] SOLVER = {
    "fastlssm",
    "fastlssm.kalman",
    "fastlssm.online",
    "fastlssm.hierarchy",
    "fastlssm.internal..",
    "fastlssm.data",
    "fastlssm.cli.."
  };

  private static void onlyIn(String used, String... users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(users)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(ALL);
  }

  @Test
  void kernelsNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("fastlssm.kernels..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "fastlssm.kernels..",
            "java..",
            "jdk.incubator.vector",
            "com.sun.management",
            "org.jspecify..")
        .check(ALL);
  }

  @Test
  void eachLibraryIsSeenFromOnePlace() {
    onlyIn("jdk.incubator.vector", "fastlssm.kernels.internal.backend");
    onlyIn("..netlib..", "fastlssm.lapack.internal");
    onlyIn("com.fasterxml..", "fastlssm.internal.json");
    onlyIn("picocli..", "fastlssm.cli");
    onlyIn("org.apache.spark..", "fastlssm.spark");
  }

  @Test
  void dependenciesPointOneWay() {
    onlyIn("fastlssm.cli..", "fastlssm.cli..");
    onlyIn("fastlssm.data..", "fastlssm.data..", "fastlssm.cli..");
    onlyIn("fastlssm.lapack..", "fastlssm.lapack..");
    onlyIn("fastlssm.internal..", SOLVER);
    onlyIn("fastlssm.kalman", "fastlssm.kalman", "fastlssm.internal.kalman", "fastlssm.cli..");
    onlyIn("fastlssm.online", "fastlssm.online", "fastlssm.internal.online", "fastlssm.cli..");
    onlyIn(
        "fastlssm.hierarchy",
        "fastlssm.hierarchy",
        "fastlssm.internal.hierarchy",
        "fastlssm.data..",
        "fastlssm.cli..");
    onlyIn("fastlssm.internal.hierarchy..", "fastlssm.hierarchy", "fastlssm.internal.hierarchy..");
    noClasses()
        .that()
        .resideInAPackage("fastlssm.cli..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("fastlssm..internal..")
                .and(
                    resideOutsideOfPackages(
                        "fastlssm.data..", "fastlssm.internal.json", "fastlssm.internal.io")))
        .check(ALL);
    slices().matching("fastlssm.internal.(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void theLibraryNeverPrintsOrExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage("fastlssm.cli..")
        .should(ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(ALL);
  }

  @Test
  void thePublicApiIsTheListedOne() throws IOException {
    List<String> found =
        ALL.stream()
            .filter(type -> EXPORTED.contains(type.getPackageName()))
            .map(JavaClass::reflect)
            .filter(BoundariesTest::visible)
            .flatMap(BoundariesTest::signatures)
            .sorted()
            .toList();
    assertEquals(List.of(), found.stream().filter(line -> line.contains(".internal.")).toList());
    Files.write(Path.of("target/api.txt"), found);
    List<String> listed = Files.readAllLines(Path.of("../config/api.txt"));
    assertEquals(
        List.of(),
        listed.stream().filter(line -> !found.contains(line)).toList(),
        "programs that use these would break");
    assertEquals(
        List.of(),
        found.stream().filter(line -> !listed.contains(line)).toList(),
        "to promise these, copy validation/target/api.txt to config/api.txt");
  }

  private static boolean visible(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && visible(type.getEnclosingClass()));
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> members =
        Stream.concat(
            Stream.<Executable>concat(
                    Stream.of(type.getConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(
                    m ->
                        Modifier.isPublic(m.getModifiers())
                            && !m.isSynthetic()
                            && !m.getName().matches("equals|hashCode|toString"))
                .map(Executable::toGenericString),
            Stream.of(type.getFields()).map(Field::toGenericString));
    String name = type.getName();
    return Stream.concat(
        Stream.of(name),
        members.map(
            line ->
                name
                    + ": "
                    + line.replace(name + ".", "")
                        .replaceAll("public |final |java\\.(lang|util)\\.(?=[A-Z])", "")));
  }
}
