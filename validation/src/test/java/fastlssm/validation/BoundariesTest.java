package fastlssm.validation;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClasses;
import fastlssm.validation.compatibility.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The boundaries of docs/architecture.md, and the list of the public API. */
class BoundariesTest {
  private static final JavaClasses ALL = Api.product();

  private static void onlyIn(String used, String... users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(users)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(ALL);
  }

  /** Of the packages that match {@code among}, a user may use its own and those allowed. */
  private static void usesOnly(String user, String among, String... allowed) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat(
            resideInAPackage(among)
                .and(resideOutsideOfPackages(user))
                .and(resideOutsideOfPackages(allowed)))
        .check(ALL);
  }

  /** {@code formatted} writes %d and %f in the default locale's digits, but %s as toString does. */
  @Test
  void noMessageDependsOnTheLocale() throws IOException {
    Pattern local = Pattern.compile("%[-,+.\\d]*[defg][^\"]*\"\\s*\\.formatted\\(");
    for (String module : List.of("kernels", "native", "solver", "data", "cli", "spark")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertFalse(local.matcher(Files.readString(file)).find(), file + " formats a number");
        }
      }
    }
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
    onlyIn("com.fasterxml.jackson..", "fastlssm.internal.json");
    onlyIn("com.fasterxml.aalto..", "fastlssm.data.internal.table");
    onlyIn("org.dhatim..", "fastlssm.data.internal.table");
    onlyIn("org.apache.commons.compress..", "fastlssm.data.internal.table");
    onlyIn("com.sun.jna..", "fastlssm.lapack.internal");
    onlyIn("picocli..", "fastlssm.cli");
    onlyIn("org.apache.spark..", "fastlssm.spark..");
  }

  @Test
  void modulesDependOneWay() {
    onlyIn("fastlssm.cli..", "fastlssm.cli..");
    onlyIn("fastlssm.data..", "fastlssm.data..", "fastlssm.cli..");
    onlyIn("fastlssm.spark..", "fastlssm.spark..");
    onlyIn("fastlssm.lapack..", "fastlssm.lapack..");
    usesOnly("fastlssm.lapack..", "fastlssm..", "fastlssm.kernels..");
  }

  @Test
  void aModuleSeesOnlyTheInternalsThatAreSharedWithIt() {
    String internals = "fastlssm..internal..";
    usesOnly("fastlssm.spark..", internals);
    usesOnly("fastlssm.data..", internals, "fastlssm.internal.holdout");
    usesOnly(
        "fastlssm.cli..",
        internals,
        "fastlssm.data..",
        "fastlssm.internal.json",
        "fastlssm.internal.io");
  }

  /** The variational model's package also holds the types that all share, such as Panel. */
  @ParameterizedTest
  @ValueSource(strings = {"kalman", "online", "hierarchy"})
  void noModelUsesAnother(String model) {
    String api = "fastlssm." + model;
    String internals = "fastlssm.internal." + model + "..";
    onlyIn(api, api, internals, "fastlssm.data..", "fastlssm.cli..");
    onlyIn(internals, api, internals);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fastlssm", "fastlssm.kernels", "fastlssm.data"})
  void internalPackagesFormNoCycle(String module) {
    slices().matching(module + ".internal.(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void exportedPackagesHoldPublicTypesOnly() {
    classes()
        .that()
        .resideOutsideOfPackages("..internal..", "fastlssm.cli..")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(ALL);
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
    List<String> found = List.copyOf(Api.facts(ALL));
    assertEquals(List.of(), found.stream().filter(line -> line.contains(".internal.")).toList());
    Files.write(Path.of("target/api.txt"), found);
    List<String> listed = Files.readAllLines(Path.of("../config/api.txt"));
    assertEquals(
        List.of(),
        listed.stream().filter(line -> !found.contains(line)).toList(),
        "these are listed, but no longer hold");
    assertEquals(
        List.of(),
        found.stream().filter(line -> !listed.contains(line)).toList(),
        "to promise these, copy validation/target/api.txt to config/api.txt");
  }
}
