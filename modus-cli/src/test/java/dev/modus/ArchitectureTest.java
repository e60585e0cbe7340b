package dev.modus;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.modus");
    private static final String[] WORKINGS = {
        "dev.modus.data",
        "dev.modus.load",
        "dev.modus.builtin",
        "dev.modus.analysis",
        "dev.modus.logic",
        "dev.modus.solver",
        "dev.modus.prover",
        "dev.modus.planner",
        "dev.modus.explain"
    };

    private static DescribedPredicate<JavaClass> inModule(String module) {
        return DescribedPredicate.describe(
                "are in " + module,
                type -> type.getSource().orElseThrow().getUri().toString().contains("/" + module + "/target/"));
    }

    @Test
    void packagesDependOneWay() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void buildersAndTheTranspilerSeeOnlyThePlan() {
        noClasses()
                .that(inModule("modus-buildkit"))
                .or()
                .resideInAnyPackage("dev.modus.transpile", "dev.modus.shell")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(WORKINGS)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.modus", "dev.modus.syntax", "dev.modus.proof")
                .check(PRODUCT);
    }

    @Test
    void theCommandLineSolvesThroughTheApi() {
        noClasses()
                .that(inModule("modus-cli"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(WORKINGS)
                .check(PRODUCT);
    }

    @Test
    void librariesNeitherPrintNorExit() {
        noClasses()
                .that(DescribedPredicate.not(inModule("modus-cli")))
                .should(ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }

    @Test
    void theCoreReachesNoNetworkAndStartsNoProcess() {
        noClasses()
                .that(inModule("modus-core"))
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.net\\..*|java\\.lang\\.ProcessBuilder")
                .check(PRODUCT);
    }

    @Test
    void noStateIsGlobal() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideOutsideOfPackage("dev.modus.wire")
                .should()
                .beFinal()
                .check(PRODUCT);
    }
}
