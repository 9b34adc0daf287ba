package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows between packages point one way. */
class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.mote");

    /** The API's plain values, which any package may use. */
    private static final Set<String> VALUES = Set.of(
            "Precision",
            "Resampling",
            "Proposal",
            "Auxiliary",
            "Adaptation",
            "Smoothing",
            "DataFormat",
            "MoteException",
            "InputException",
            "FilterException",
            "EngineException");

    @ParameterizedTest
    @CsvSource({
        "program, ''",
        "language, ''",
        "data, ''",
        "math, program",
        "compile, language math program",
        "engine, math program",
        "engine.reference, engine math program",
        "engine.simd, engine engine.simd.x86 program",
        "engine.simd.x86, program",
        "engine.opencl, engine program",
        "engine.tornado, engine math program",
        "filter, compile data engine program",
        "smooth, compile data engine filter program",
        "predict, compile data engine filter program",
        "infer, compile data engine filter program",
        "report, compile data filter predict smooth",
        "checkpoint, data",
        "cli, api"
    })
    void aPackageTouchesOnlyWhatItMay(String name, String allowed) {
        Set<String> touched = new TreeSet<>();
        for (JavaClass type : MAIN.getPackage("dev.mote." + name).getClasses()) {
            type.getDirectDependenciesFromSelf().forEach(dependency -> {
                String target = dependency
                        .getTargetClass()
                        .getBaseComponentType()
                        .getName()
                        .replaceAll("\\$.*", "");
                if (target.startsWith("dev.mote.") && !VALUES.contains(target.substring("dev.mote.".length()))) {
                    String owner = target.substring(0, target.lastIndexOf('.'));
                    touched.add(owner.equals("dev.mote") ? "api" : owner.substring("dev.mote.".length()));
                }
            });
        }
        touched.remove(name);
        assertThat(touched).isSubsetOf(allowed.split(" "));
    }

    @Test
    void onlyItsOwnPackageNeedsSpark() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("dev.mote.spark")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "dev.mote.spark")
                .check(MAIN);
    }

    @Test
    void onlyTheCommandLineNeedsItsLibraries() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("dev.mote.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "com.fasterxml..", "me.tongfei..")
                .check(MAIN);
    }
}
