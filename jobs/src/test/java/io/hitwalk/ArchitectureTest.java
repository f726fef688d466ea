package io.hitwalk;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LIB =
      internal(
          "arithmetic",
          "shard",
          "loop",
          "linalg",
          "linalg.ordering",
          "linalg.factor",
          "linalg.krylov",
          "linalg.supernodal",
          "linalg.laplacian",
          "linalg.schur",
          "linalg.domain",
          "graph",
          "graph.build",
          "partition",
          "convergence",
          "walk",
          "search",
          "nodeform",
          "refinement",
          "equation",
          "chain",
          "stationary",
          "hitting",
          "hitting.network",
          "hitting.network.reduced",
          "hitting.network.local",
          "hitting.network.inversion",
          "hitting.network.partitioned",
          "hitting.nodes",
          "hitting.states",
          "hitting.horizon",
          "hitting.solvers",
          "simulation",
          "result");

  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      Stream.of(
              List.of("io.hitwalk.errors"),
              LIB,
              internal(
                  "option",
                  "read",
                  "read.file",
                  "read.rows",
                  "read.scan",
                  "read.journey",
                  "read.guess",
                  "read.shape",
                  "read.matrix",
                  "read.text",
                  "read.document",
                  "read.table",
                  "read.example",
                  "read.input",
                  "columnar",
                  "store",
                  "spark",
                  "progress",
                  "write",
                  "report",
                  "layout",
                  "job",
                  "resume",
                  "table",
                  "pipeline",
                  "command"),
              List.of(
                  "io.hitwalk",
                  "io.hitwalk.internal.interop",
                  "io.hitwalk.ml",
                  "io.hitwalk.graphx"),
              internal("cli"))
          .flatMap(List::stream)
          .toList();

  /** The values of options. They lie below every layer, though they are in the API's package. */
  private static final DescribedPredicate<JavaClass> PUBLIC_ENUMS =
      DescribedPredicate.describe(
          "are public enums",
          type ->
              type.getPackageName().equals("io.hitwalk") && type.getBaseComponentType().isEnum());

  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/shaded/"))
          .importPackages("io.hitwalk");

  private static List<String> internal(String... names) {
    return Stream.of(names).map(name -> "io.hitwalk.internal." + name).toList();
  }

  @Test
  void dataMovesOneWay() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat(
              resideInAnyPackage(LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new))
                  .and(not(PUBLIC_ENUMS)))
          .check(PRODUCT);
    }
  }

  private static Stream<JavaClass> sourceFiles() {
    return PRODUCT.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  @Test
  void noNameIsUsedTwice() {
    assertThat(sourceFiles().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  @Test
  void internalPackagesCanBeTakenInAtAGlance() {
    assertThat(
            sourceFiles()
                .map(JavaClass::getPackageName)
                .filter(name -> name.contains(".internal."))
                .collect(Collectors.groupingBy(name -> name, Collectors.counting())))
        .allSatisfy((name, classes) -> assertThat(classes).as(name).isLessThanOrEqualTo(15));
  }

  /** The order of the layers keeps walks out of its code, and this keeps them out of its words. */
  @Test
  void linearAlgebraHasNoWordOfWalks() throws IOException {
    try (Stream<Path> tree =
        Files.walk(Path.of("../lib/src/main/java/io/hitwalk/internal/linalg"))) {
      List<Path> sources = tree.filter(Files::isRegularFile).toList();
      assertThat(sources).hasSizeGreaterThan(20);
      for (Path source : sources) {
        assertThat(Files.readString(source))
            .as("%s", source)
            .doesNotContainPattern("(?i)\\b(walk|hitting|backtrack|stationary)");
      }
    }
  }

  @Test
  void thePublicEnumsUseNothingElse() {
    noClasses()
        .that(PUBLIC_ENUMS)
        .should()
        .dependOnClassesThat(resideInAnyPackage("io.hitwalk..").and(not(PUBLIC_ENUMS)))
        .check(PRODUCT);
  }

  @Test
  void theLibraryKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(LIB.toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "scala..")
        .check(PRODUCT);
  }

  @Test
  void graphXAndMllibStayInTheirOwnPackages() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.hitwalk.graphx")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark.graphx..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.hitwalk.ml")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark.ml..", "org.apache.spark.mllib..")
        .check(PRODUCT);
  }
}
