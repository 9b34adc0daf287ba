package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.data.Row;
import dev.mote.engine.Workspace;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.TestJobs;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.weights.Parents;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;

/** The parents that collectors are told of are those whose values the particles carry. */
class ParentsTest {
    private static final Model MODEL = Model.parse("""
        initial { x ~ normal(0, 1); before = 0 }
        transition { before = x; x ~ normal(0.9 * x, 1) }
        observe { y ~ normal(x, 0.5) }
        """);
    private static final double[] DATA = {0.3, Double.NaN, -2.5, 2.2, 2};

    @OnEveryEngine
    @Tag("long")
    void eachParticleCarriesItsParentsValue(EngineKind engine) {
        ParticleFilter filter = Installed.filter(MODEL, engine).particles(1100).replicates(2);
        for (ParticleFilter method : List.of(
                filter,
                filter.resample(Resampling.RESIDUAL).priority(0.5).auxiliary(Auxiliary.PREDICTED),
                filter.targetEss(400, 5000))) {
            List<double[]> rows = new ArrayList<>();
            Collector.Context context = TestContexts.forSmoothing(method, DATA.length, _ -> {});
            try (FilterLoop loop = new FilterLoop(context, List.of(follower(rows)), _ -> {})) {
                IntStream.range(0, DATA.length).forEach(row -> loop.add(TestJobs.row(row + 1, DATA[row]), false));
            }
            assertThat(rows).hasSize(5);
        }
    }

    private static Collector follower(List<double[]> rows) {
        return new Collector() {
            @Override
            public boolean needsParents() {
                return true;
            }

            @Override
            public Consumer<RowEstimate> collect(Particles particles, Row row) {
                if (!rows.isEmpty()) {
                    Workspace workspace = particles.resident().workspace();
                    Integers indices = workspace.ints(1, particles.count());
                    Parents resident = particles.residentParents();
                    workspace.forEach("copy_parents", indices.length(), (_, i) -> indices.set(i, resident.of(i)));
                    IntStream parents =
                            IntStream.of(workspace.take(indices).get().ints(0));
                    assertThat(particles.column(1))
                            .isEqualTo(parents.mapToDouble(parent -> rows.getLast()[parent])
                                    .toArray());
                }
                rows.add(particles.column(0));
                return _ -> {};
            }
        };
    }
}
