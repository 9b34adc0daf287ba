package dev.mote.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Fit;
import dev.mote.Fitter;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.OnEveryEngine;
import dev.mote.ParticleFilter;
import dev.mote.Posterior;
import dev.mote.Sampler;
import dev.mote.Sampling;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;

/** Every way to learn parameters gives the reference's bits on every engine. */
class InferenceSameBitsTest {
    private static final Model MODEL = Model.parse("""
        param slope ~ uniform(-1, 1)
        initial { x ~ normal(0, 1) }
        transition { x ~ normal(slope * x, 1) }
        observe { y ~ normal(x, 1) }
        """);
    private static final Model STATIC = Model.parse("param a ~ uniform(-3, 3)\nobserve { y ~ normal(a, 1) }");
    private static final Data DATA = Data.of("y", 0.3, 1.9, Double.NaN, -0.2);

    @OnEveryEngine
    @Tag("long")
    void samplers(EngineKind engine) {
        for (Sampling method : Sampling.values()) {
            boolean isStatic = method.compareTo(Sampling.IMPORTANCE) >= 0;
            Sampler sampler = (isStatic
                            ? Sampler.of(STATIC)
                            : Sampler.of(ParticleFilter.of(MODEL).particles(20)))
                    .method(method)
                    .seed(1)
                    .chains(2)
                    .warmUp(4)
                    .draws(12);
            Posterior own = sampler.engine(Installed.require(engine)).run(DATA);
            Posterior reference = sampler.engine(EngineKind.REFERENCE).run(DATA);
            String name = own.parameters().getFirst();
            assertThat(own.info().engine()).isEqualTo(engine);
            assertThat(own.draws(name)).as(method.toString()).containsExactly(reference.draws(name));
            assertThat(own.weights()).containsExactly(reference.weights());
            assertThat(own.logEvidence()).isEqualTo(reference.logEvidence());
        }
    }

    @OnEveryEngine
    @Tag("long")
    void fit(EngineKind engine) {
        Function<EngineKind, Fit> on =
                kind -> Fitter.of(Installed.filter(MODEL, kind).particles(20).replicates(2))
                        .starts(2)
                        .run(DATA);
        Fit own = on.apply(engine);
        Fit reference = on.apply(EngineKind.REFERENCE);
        assertThat(own.trace()).isEqualTo(reference.trace());
        assertThat(own.logLikelihood()).isEqualTo(reference.logLikelihood());
    }
}
