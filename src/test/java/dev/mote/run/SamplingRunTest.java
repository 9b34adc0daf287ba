package dev.mote.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.compile.CheckedModel;
import dev.mote.data.ColumnMapping;
import dev.mote.data.table.ArraySource;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.language.ModelText;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import dev.mote.program.Kernel;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** The advice on chains for a GPU. */
class SamplingRunTest {
    private static final Engine CPU = EngineSelector.simd(OptionValues.NONE);

    /** The CPU engine, as a GPU that so many filters fill. */
    private record PosingAsGpu(String name, String device, int filling) implements Engine {
        @Override
        public long capacity(Precision precision, int columns, Resampling scheme) {
            return CPU.capacity(precision, columns, scheme);
        }

        @Override
        public OptionalInt filtersToFill(int particles) {
            return OptionalInt.of(filling);
        }

        @Override
        public Cloud open(BatchShape shape, List<Kernel> kernels) {
            return CPU.open(shape, kernels);
        }
    }

    @Test
    void moreChainsAreSuggestedOnlyOnAGpuThatIsClearlyUnderused() {
        assertThat(advice(new PosingAsGpu("simd", "a card", 128)))
                .singleElement()
                .asString()
                .contains("20 particles", "chains(128)");
        assertThat(advice(new PosingAsGpu("simd", "a card", 15))).isEmpty();
        assertThat(advice(CPU)).isEmpty();
    }

    private static List<String> advice(Engine engine) {
        CheckedModel model = new CheckedModel(new ModelText("model", """
                param drift = 1 ~ uniform(0.1, 3)
                initial { x ~ normal(0, 1) }
                transition { x ~ normal(x, drift) }
                observe { y ~ normal(x, 1) }
                """));
        FilterSpec spec = FilterSpec.of(new ParameterizedModel(model, Map.of()))
                .with(Options.PARTICLES, 20)
                .with(Options.CHAINS, 4)
                .with(Options.WARM_UP, 10)
                .with(Options.DRAWS, 10)
                .with(Options.SEED, 1L);
        MappedData data = new MappedData(ArraySource.EMPTY.with("y", new double[] {1, 2}), ColumnMapping.NONE);
        return EngineSelector.choosingBy((_, _) -> engine, () -> SamplingRun.run(spec, data)).notes().stream()
                .filter(note -> note.contains("GPU"))
                .toList();
    }
}
