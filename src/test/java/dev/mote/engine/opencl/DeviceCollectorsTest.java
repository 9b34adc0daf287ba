package dev.mote.engine.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Estimate;
import dev.mote.FilterException;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineVariant;
import dev.mote.engine.simd.LoopBackend;
import dev.mote.engine.simd.SimdEngine;
import dev.mote.option.AncestorLag;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Quantiles, predictions, error bars and reports, with their rows queued on a device. */
@Tag("long")
class DeviceCollectorsTest {
    private static final AncestorLag ADAPTIVE = new AncestorLag.Adaptive();

    /** More than two blocks. */
    private static final int ROWS = 140;

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE", "OPENCL_GROUP_1", "TORNADO_GROUP_1"})
    void everyEngineGivesTheSameBits(EngineVariant variant) {
        ParticleFilter filter = CollectorRuns.filter(1100, Precision.FLOAT32);
        int rows = variant.isOpenCl() ? ROWS : 8;
        assertSame(variant, filter, ADAPTIVE, rows);
        assertSame(variant, filter.priority(0.5).quantiles(0, 0.5), new AncestorLag.Fixed(3), rows);
        assertSame(variant, filter.marginalize().replicates(2), ADAPTIVE, 5);
    }

    @Test
    void aRowNeedsNoWaitAndNoTransferOfItsOwn() {
        List<DriverHook.Call> few = calls(8);
        List<DriverHook.Call> many = calls(8 + 128);
        ToIntFunction<DriverHook.Call> more =
                call -> Collections.frequency(many, call) - Collections.frequency(few, call);
        // With all these collectors, 64 rows have more commands than one submission takes, so a block has two waits.
        assertThat(more.applyAsInt(DriverHook.Call.WAIT)).isBetween(1, 2 * 2);
        assertThat(more.applyAsInt(DriverHook.Call.READ) + more.applyAsInt(DriverHook.Call.WRITE))
                .isLessThan(32);
    }

    /** The rows behind it in the queue run on whatever the failed filter holds. */
    @Test
    void aRowThatFailsInTheMiddleOfABlockIsNamed() {
        Model model = Model.parse("""
                initial    { x ~ normal(0, 1) }
                transition { x ~ normal(0.9 * x, if t == 9 then -1 else 1) }
                observe    { y ~ uniform(x - 5, x + 5) }
                """);
        for (EngineKind engine : List.of(EngineKind.SIMD, EngineKind.OPENCL)) {
            ParticleFilter filter = Installed.filter(model, engine)
                    .particles(1100)
                    .precision(Precision.FLOAT32)
                    .quantiles(0.5)
                    .predictions()
                    .standardErrors();
            double[] y = new double[20];
            List<Estimate> seen = new ArrayList<>();
            assertThatThrownBy(() -> filter.run(Data.of("y", y), seen::add))
                    .isInstanceOf(FilterException.class)
                    .hasMessageStartingWith("At row 9, ");
            assertThat(seen).hasSize(8);
            y[4] = 100;
            assertThatThrownBy(() -> filter.run(Data.of("y", y)))
                    .hasMessageStartingWith("At row 5, every particle has zero weight");
        }
    }

    /** A blank row's observation is drawn, though the filter never scores it. */
    @Test
    void aFaultInAQueuedPredictionIsExplained() {
        Model model = Model.parse("""
                initial    { x ~ normal(0, 1) }
                transition { x ~ normal(0.9 * x, 1) }
                observe    { y ~ normal(x, if t == 4 then -1 else 1) }
                """);
        double[] y = new double[20];
        y[3] = Double.NaN;
        for (EngineKind engine : List.of(EngineKind.SIMD, EngineKind.OPENCL)) {
            assertThatThrownBy(() -> Installed.filter(model, engine)
                            .particles(1100)
                            .precision(Precision.FLOAT32)
                            .predictions()
                            .run(Data.of("y", y)))
                    .hasMessageStartingWith("At row 4, in the prediction, ")
                    .hasMessageContaining(":3:")
                    .hasMessageContaining("-1");
        }
    }

    private static void assertSame(EngineVariant variant, ParticleFilter filter, AncestorLag lag, int rows) {
        assertThat(CollectorRuns.run(filter, variant.engine(), lag, rows))
                .isEqualTo(CollectorRuns.run(filter, new SimdEngine(2, LoopBackend.best()), lag, rows));
    }

    private static List<DriverHook.Call> calls(int rows) {
        Installed.require(EngineKind.OPENCL);
        List<DriverHook.Call> calls = new ArrayList<>();
        Engine engine = new OpenClEngine(OpenClPlatforms.get().devices().getFirst(), DriverHooks.listing(calls));
        CollectorRuns.run(CollectorRuns.filter(1100, Precision.FLOAT32), engine, ADAPTIVE, rows);
        return calls;
    }
}
