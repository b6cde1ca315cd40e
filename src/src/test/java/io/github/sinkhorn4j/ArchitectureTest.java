package io.github.sinkhorn4j;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "io.github.sinkhorn4j";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void importsPointDownwards() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("solvers")
        .definedBy(
            ROOT + ".sinkhorn",
            ROOT + ".annealed",
            ROOT + ".mirror",
            ROOT + ".online",
            ROOT + ".estimator",
            ROOT + ".barycenter",
            ROOT + ".exact",
            ROOT + ".batch")
        .layer("iteration")
        .definedBy(ROOT + ".internal.iteration", ROOT + ".internal.estimation")
        .layer("model")
        .definedBy(ROOT, ROOT + ".internal.model")
        .layer("sweep")
        .definedBy(ROOT + ".internal.sweep")
        .layer("kernel")
        .definedBy(ROOT + ".internal.kernel")
        .whereLayer("kernel")
        .mayNotAccessAnyLayer()
        .whereLayer("sweep")
        .mayOnlyAccessLayers("kernel")
        .whereLayer("model")
        .mayOnlyAccessLayers("sweep", "kernel")
        .whereLayer("iteration")
        .mayOnlyAccessLayers("model", "sweep", "kernel")
        .ensureAllClassesAreContainedInArchitecture()
        .check(CLASSES);
  }

  @Test
  void solverPackagesHaveNoCycles() {
    slices().matching(ROOT + ".(*)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyKernelsUseTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".internal.kernel")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CLASSES);
  }
}
