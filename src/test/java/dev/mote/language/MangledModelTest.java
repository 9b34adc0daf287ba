package dev.mote.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.compile.WholeLanguageModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever is done to a model's text, it runs or gets a proper message. */
class MangledModelTest {
    private static final Pattern PIECE = Pattern.compile("[\\p{L}_]+|[\\d.]+|\\s+|.");
    private static final List<String> SAMPLES = List.of(
            WholeLanguageModel.TEXT,
            """
            const n = 2; const m = [[1, 0.5], [0.5, 1]]
            param a[n] = 0.5 ~ beta(1, 1); input u[n]; start 0; reset c[1]
            initial { x ~ mvnormal(a, m); k = 1; for i in 1..n { c[i] = x[i] } }
            transition every 0.5 { k ~ categorical(a); c[k] = prev(x[k]) + u[k] * dt; let b = c; b[1] = t; x = b }
            observe { y ~ mvnormal(x, m); z[1][2] ~ poisson(k); factor -sum(i in 1..n, y[i]^2) }
            report q = sqrt(k)
            report r = if k > 1 or x[1] < 0 then m[k] else x
            """,
            "param s = 1\ninitial { x ~ normal(0, s) }\ntransition { x = x + 1 }\nobserve { y ~ normal(x, 1) }");
    private static final List<String> TELLING = List.of(
            ("( ) [ ] { } , ; \n ~ = .. - ^ % # 0 -1 1e308 0.5 let for if then else not t dt pi x y k prev(x) [x] [1]"
                            + " [[1]] [k] [1..2] @ fn sum mixture factor every reset \0 \u001B \uD800 \u202E é")
                    .split(" "));

    @Property(tries = 2500, seed = "1")
    void mangledPieces(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> pieces = pieces(random);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(pieces.size());
            String telling = TELLING.get(random.nextInt(TELLING.size()));
            switch (random.nextInt(4)) {
                case 0 -> pieces.remove(at);
                case 1 -> pieces.add(at, telling);
                case 2 -> pieces.set(at, telling);
                default -> Collections.swap(pieces, at, random.nextInt(pieces.size()));
            }
        }
        assertRunsOrIsRefused(String.join("", pieces));
    }

    /** These keep the syntax whole, and so reach the compiler. */
    @Property(tries = 2500, seed = "2")
    void swappedValues(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> pieces = pieces(random);
        int[] values = IntStream.range(0, pieces.size())
                .filter(i -> pieces.get(i).matches("\\p{L}|dt|[\\d.]+"))
                .toArray();
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            String other = pieces.get(values[random.nextInt(values.length)]);
            String form = List.of("@", "@", "@", "@[1]", "[@]", "-@").get(random.nextInt(6));
            pieces.set(values[random.nextInt(values.length)], form.replace("@", other));
        }
        assertRunsOrIsRefused(String.join("", pieces));
    }

    /** The first sample is slow to compile, so it is picked less often. */
    private static List<String> pieces(Random random) {
        String sample = SAMPLES.get(random.nextInt(20) == 0 ? 0 : random.nextInt(4) == 0 ? 2 : 1);
        return PIECE.matcher(sample).results().map(MatchResult::group).collect(Collectors.toCollection(ArrayList::new));
    }

    private static void assertRunsOrIsRefused(String text) {
        try {
            Model model = Model.parse(text);
            Data data = Data.of("when", 3, 4).time("when");
            Set<String> columns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            columns.addAll(model.observations());
            columns.addAll(model.inputs());
            for (String column : columns) {
                data = data.with(column, 1, 1);
            }
            assertThat(Installed.filter(model, EngineKind.REFERENCE)
                            .particles(2)
                            .run(data)
                            .logLikelihood())
                    .as(text)
                    .isFinite();
        } catch (InputException e) {
            assertThat(e.getMessage()).as(text).matches("model:\\d+:\\d+: \\P{Cc}+\n  \\P{Cc}*\n +\\^");
        } catch (FilterException e) {
            assertThat(e.getMessage()).as(text).startsWith("At when ").containsPattern("model:\\d+: ");
        }
    }
}
