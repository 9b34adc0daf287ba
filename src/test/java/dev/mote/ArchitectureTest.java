package dev.mote;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The arrows between packages point one way, as docs/architecture.md draws them. */
class ArchitectureTest {
    private static final String ROOT = "dev.mote";
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages(ROOT);

    /** The API's value types. Any package may use them, and they use nothing but one another. */
    private static final Set<String> VALUES = words("""
            Adaptation Auxiliary EngineKind Precision Proposal Resampling Sampling Smoothing Calibration Version
            Comparison$Verdict DataFormat$DateOrder DataFormat$Decimal DataFormat$Separator
            Cluster Cluster$Task Monitor SmcModel MoteException InputException FilterException EngineException""");

    private static final String LOWEST = "option language math program data checkpoint ";

    /** What each top-level package may touch, besides itself and the value types. "api" is the rest of the root. */
    private static final Map<String, String> ARROWS = Map.ofEntries(
            Map.entry("values", ""),
            Map.entry("option", ""),
            Map.entry("program", ""),
            Map.entry("language", "option"),
            Map.entry("math", "program"),
            Map.entry("data", "option"),
            Map.entry("checkpoint", "option data"),
            Map.entry("compile", "option language math program"),
            Map.entry("engine", "option math program"),
            Map.entry("filter", "option checkpoint data program math compile engine"),
            Map.entry("smooth", "option checkpoint data program compile engine filter"),
            Map.entry("predict", "option checkpoint data program compile engine filter"),
            Map.entry("infer", "option data program compile engine filter"),
            Map.entry("report", "option data program math compile engine filter predict smooth"),
            Map.entry("run", LOWEST + "compile engine filter smooth predict infer report"),
            Map.entry("api", "option language data compile filter smooth predict infer report run"),
            Map.entry("cli", "api option run"),
            Map.entry("spark", "api run"));

    @Test
    void aPackageTouchesOnlyWhatItMay() {
        Set<String> wrong = new TreeSet<>();
        for (JavaClass type : MAIN) {
            String from = topLevel(type);
            assertThat(ARROWS).containsKey(from);
            Set<String> allowed = words(ARROWS.get(from) + " values " + from);
            targets(type)
                    .filter(target -> !allowed.contains(topLevel(target)))
                    .forEach(target -> wrong.add(type.getName() + " -> " + target.getName()));
        }
        assertThat(wrong).isEmpty();
    }

    @Test
    void noPackagesFormACycle() {
        SliceAssignment eachPackage = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getName().startsWith(ROOT + ".")
                        ? SliceIdentifier.of(packageOf(type))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "each package, with the value types apart";
            }
        };
        SlicesRuleDefinition.slices()
                .assignedFrom(eachPackage)
                .should()
                .beFreeOfCycles()
                .check(MAIN);
    }

    /** So the reference stays independent of what it checks, and neither a model nor a filter knows OpenCL. */
    @ParameterizedTest
    @ValueSource(strings = {"reference", "simd", "opencl", "tornado"})
    void onlyRunKnowsAnEngineByName(String engine) {
        String own = ROOT + ".engine." + engine + "..";
        noClasses()
                .that()
                .resideOutsideOfPackages(own, ROOT + ".run")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(MAIN);
    }

    @Test
    void theRootHidesNoClass() {
        classes()
                .that()
                .resideInAPackage(ROOT)
                .and()
                .areTopLevelClasses()
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .bePublic()
                .check(MAIN);
    }

    @Test
    void noTwoFilesShareAName() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.matches("[A-Z]\\w*\\.java")))
                    .isNotEmpty()
                    .doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "spark, org.apache.spark..",
        "cli, picocli..",
        "cli, com.fasterxml..",
        "cli, me.tongfei..",
        "engine.opencl, org.jocl.."
    })
    void onlyOnePackageNeedsALibrary(String user, String library) {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + "." + user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(MAIN);
    }

    private static Stream<JavaClass> targets(JavaClass type) {
        return type.getDirectDependenciesFromSelf().stream()
                .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                .filter(target -> target.getName().startsWith(ROOT + "."));
    }

    private static String packageOf(JavaClass type) {
        if (!type.getPackageName().equals(ROOT)) {
            return type.getPackageName().substring(ROOT.length() + 1);
        }
        return VALUES.contains(type.getName().substring(ROOT.length() + 1)) ? "values" : "api";
    }

    private static String topLevel(JavaClass type) {
        return packageOf(type).replaceAll("\\..*", "");
    }

    private static Set<String> words(String text) {
        return Set.copyOf(List.of(text.strip().split("\\s+")));
    }
}
