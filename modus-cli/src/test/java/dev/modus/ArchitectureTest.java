package dev.modus;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.modus");

    /** Without the deprecated stand-ins, which point from the API to the helpers that they once were. */
    private static final JavaClasses PRODUCT = ALL.that(not(annotatedWith(Deprecated.class)));

    private static final String[] API = {
        "dev.modus",
        "dev.modus.source",
        "dev.modus.proof",
        "dev.modus.plan",
        "dev.modus.render",
        "dev.modus.transpile",
        "dev.modus.build",
        "dev.modus.builders"
    };

    /** Each group may use only those before it. */
    private static final List<String> GROUPS = List.of(
            "util",
            "source",
            "step",
            "shell",
            "lang",
            "dockerfile",
            "solve",
            "editor",
            "concurrent",
            "image",
            "files",
            "transport",
            "backend",
            "publish",
            "fingerprint",
            "reasons",
            "changed",
            "status");

    private static final String BUILDKIT = "dev.modus.internal.backend.buildkit..";
    private static final String WIRE = "dev.modus.internal.backend.buildkit.wire";
    private static final String STEPWISE = "dev.modus.internal.backend.stepwise..";
    private static final String ENGINE_API = "dev.modus.internal.backend.stepwise.docker..";
    private static final String EMBEDDED = "dev.modus.internal.backend.stepwise.embedded..";
    private static final String[] LANGUAGE = {
        "dev.modus.internal.lang..", "dev.modus.internal.dockerfile..", "dev.modus.internal.solve.."
    };

    private static String group(String name) {
        return "dev.modus.internal." + name + "..";
    }

    private static void forbid(String from, String... to) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(PRODUCT);
    }

    private static DescribedPredicate<JavaClass> inModule(String module) {
        return DescribedPredicate.describe(
                "are in " + module,
                type -> type.getSource().orElseThrow().getUri().toString().contains("/" + module + "/target/"));
    }

    @Test
    void everyClassIsApiOrCommandLineOrInAGroup() {
        classes()
                .should()
                .resideInAnyPackage(API)
                .orShould()
                .resideInAPackage("dev.modus.cli..")
                .orShould()
                .resideInAnyPackage(GROUPS.stream().map(ArchitectureTest::group).toArray(String[]::new))
                .check(ALL);
    }

    @Test
    void groupsDependOneWay() {
        for (int i = 0; i + 1 < GROUPS.size(); i++) {
            List<String> later = GROUPS.subList(i + 1, GROUPS.size());
            forbid(
                    group(GROUPS.get(i)),
                    later.stream().map(ArchitectureTest::group).toArray(String[]::new));
        }
    }

    @Test
    void theBuildersDoNotUseEachOther() {
        forbid(BUILDKIT, STEPWISE);
        forbid(STEPWISE, BUILDKIT);
        forbid(ENGINE_API, EMBEDDED);
        forbid(EMBEDDED, ENGINE_API, "dev.modus.internal.transport.engine..");
        forbid(group("publish"), BUILDKIT, STEPWISE);
    }

    @Test
    void noClassNameHasTwoMeanings() {
        Map<String, List<String>> byName = PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getPackageName().equals(WIRE))
                .filter(type -> !type.getSimpleName().equals("package-info"))
                .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
        assertThat(byName.values()).filteredOn(names -> names.size() > 1).isEmpty();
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
                .resideInAnyPackage("dev.modus.transpile", group("shell"), group("step"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(LANGUAGE)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.modus", "dev.modus.proof")
                .check(PRODUCT);
    }

    @Test
    void theCommandLineSolvesThroughTheApi() {
        noClasses()
                .that(inModule("modus-cli"))
                .should()
                .dependOnClassesThat(resideInAnyPackage(LANGUAGE).and(not(resideInAnyPackage("..lang.syntax"))))
                .check(PRODUCT);
    }

    @Test
    void onlyTheLspCommandReachesLsp4j() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.modus.cli.lsp")
                .and()
                .doNotHaveSimpleName("LspCommand")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.eclipse.lsp4j..", "dev.modus.cli.lsp")
                .check(PRODUCT);
    }

    @Test
    void librariesNeitherPrintNorExit() {
        noClasses()
                .that(not(inModule("modus-cli")))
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
                .haveNameMatching("java\\.net\\.(?!URLDecoder).*|java\\.lang\\.ProcessBuilder")
                .check(PRODUCT);
    }

    @Test
    void noStateIsGlobal() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideOutsideOfPackage(WIRE)
                .should()
                .beFinal()
                .check(PRODUCT);
    }
}
