package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.cli.Console;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands and the Java in the manual, and follows its links. */
class ManualTest {
    @TempDir
    Path folder;

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                    Stream.of(Path.of("README.md")),
                    docs.filter(Files::isRegularFile).sorted())
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    @Tag("long")
    void linksLeadSomewhereAndCommandsRun(Path page) throws IOException {
        assertThat(matches(page, "\\]\\((?!http)([^)#]+)"))
                .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
        for (String block : matches(page, "```sh\n([^`]*)```")) {
            for (String line : block.lines()
                    .filter(text -> text.startsWith("./mote ") && !text.contains("tornado"))
                    .toList()) {
                String[] words = line.replaceAll("^./mote | *#.*", "").split(" ");
                for (int i = 1; i < words.length; i++) {
                    words[i] =
                            words[i - 1].matches("-o|--report|--write-paths|--save|--resume") && !words[i].equals("-")
                                    ? folder.resolve(words[i]).toString()
                                    : words[i];
                }
                Console console = Console.run(words);
                assertThat(console.status()).as(line + "\n" + console.err()).isZero();
            }
        }
    }

    @Test
    void theReadmesModelIsTheExample() throws IOException {
        Data nile = Data.read(Path.of("examples/nile.csv"));
        ToDoubleFunction<Model> likelihood =
                model -> ParticleFilter.of(model).seed(1).summarize(nile).logLikelihood();
        assertThat(likelihood.applyAsDouble(Model.parse(
                        matches(Path.of("README.md"), "```mote\n([^`]*)```").getFirst())))
                .isEqualTo(likelihood.applyAsDouble(Model.read(Path.of("examples/nile.mote"))));
    }

    /** A page's blocks make one program, outside Mote's package. */
    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/java.md"})
    @Tag("long")
    void theJavaCompilesAndRuns(String page) throws IOException {
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                "import dev.mote.*;\n"
                        + "import java.nio.file.*;\n"
                        + "import java.util.*;\n"
                        + "import java.util.random.*;\n"
                        + "public class Example { public static void main(String[] a) {\n"
                        + String.join("", matches(Path.of(page), "```java\n([^`]*)```"))
                        + "System.out.print(result.estimates().size()); } }");
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
                .isZero();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Jvm jvm = Jvm.of(new ProcessBuilder(java, "-cp", folder + File.pathSeparator + classPath, "Example"));
        assertThat(jvm.err()).isEmpty();
        assertThat(jvm.out()).matches("[1-9]\\d*");
    }

    private static List<String> matches(Path page, String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
