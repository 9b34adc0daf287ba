package dev.mote.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Model;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model means the same however an editor saved it. */
class ModelFileTest {
    private static final String MODEL = """
            # The “größe” falls – by 0.5 a row.
            initial { größe = -1 }  # It starts low.
            transition { größe = größe - 5e-1 }
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsReadWithOrWithoutAMark(String encoding) throws IOException {
        assertReads(MODEL.getBytes(encoding));
        assertReads(("\uFEFF" + MODEL).getBytes(encoding));
    }

    @Test
    void windowsCodePageIsRead() throws IOException {
        assertReads(MODEL.getBytes("windows-1252"));
    }

    @Test
    void commentInAnotherEncodingLeavesTheNamesAlone() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(MODEL.getBytes(StandardCharsets.UTF_8));
        bytes.writeBytes("# Added in an old editor, at 20 °C.".getBytes("windows-1252"));
        assertReads(bytes.toByteArray());
    }

    /** A line end that went unseen would let a comment swallow the statement after it. */
    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r", "\r\r\n", " \t\n", "\u0085", "\u2028", "\u2029", "\u000B"})
    void anyLineEndEndsAComment(String end) throws IOException {
        assertReads(MODEL.replace("\n", end).getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\t", "\u00A0", "\u202F", "\u3000", " \u200B", " \u200E", " \u2060", " \u00AD"})
    void anySpaceIsASpace(String space) throws IOException {
        assertReads(MODEL.replace(" ", space).getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"−", "–", "‐", "‑"})
    void anyMinusIsAMinus(String minus) throws IOException {
        assertReads(MODEL.replace("-", minus).getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void accentsMayBeStoredApart() throws IOException {
        assertReads(Normalizer.normalize(MODEL, Normalizer.Form.NFD).getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void mistakeNamesTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("slip.mote"), "\r\n\r\ninitial { x = y }\r\n");
        assertThatThrownBy(() -> Model.read(file)).hasMessageStartingWith(file + ":3:15: ");
    }

    @Test
    void whatIsNoModelFileIsNamed() {
        assertThatThrownBy(() -> Model.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("folder");
        assertThatThrownBy(() -> Model.read(folder.resolve("none.mote"))).hasMessageContaining("no model file");
        assertThatThrownBy(() -> Model.read(Path.of("examples/nile.csv"))).hasMessageContaining("the data file?");
    }

    private void assertReads(byte[] bytes) throws IOException {
        Model model = Model.read(Files.write(folder.resolve("model.mote"), bytes));
        assertThat(Installed.filter(model, EngineKind.REFERENCE)
                        .particles(1)
                        .run(Models.rows(2))
                        .mean("größe"))
                .containsExactly(-1, -1.5);
    }
}
