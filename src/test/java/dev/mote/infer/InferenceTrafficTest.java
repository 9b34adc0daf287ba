package dev.mote.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.Precision;
import dev.mote.TestContexts;
import dev.mote.engine.opencl.OpenClDevice;
import dev.mote.engine.opencl.OpenClPlatforms;
import dev.mote.infer.mcmc.ParticleGibbs;
import dev.mote.infer.smc.LiuWest;
import dev.mote.infer.smc.SmcSquared;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The samplers keep their particles on a device, and seldom wait for it. Each row here takes separate launches. */
@Tag("long")
class InferenceTrafficTest {
    private static final Model MODEL = Model.parse("""
        param slope = 0.7 ~ uniform(-1, 1)
        param noise = 1 ~ uniform(0.5, 2)
        initial { x ~ normal(0, 1) }
        transition { x ~ normal(slope * x, 1) }
        observe { y ~ normal(x, noise) }
        """);

    private OpenClDevice device;

    @BeforeEach
    void findDevice() {
        Installed.require(EngineKind.OPENCL);
        device = OpenClPlatforms.get().devices().getFirst().withGroup(1);
    }

    /** It waits at each new row, to reweight the parameters, but the moves' filters take most of the rows. */
    @Test
    void smcSquaredCopiesItsFiltersOnTheDevice() {
        int draws = 32;
        int particles = 512;
        DeviceTraffic all = count(new SmcSquared(), 64, particles, OptionValues.NONE.with(Options.DRAWS, draws));
        double rows = (double) all.particleSteps / draws / particles;
        assertThat(all.launches / rows).isBetween(3.0, 3.5);
        assertThat(all.waits / rows).isLessThan(0.3);
        // A filter's row has a summary of 6 numbers, and about 10 uniforms. A copy of the filter has 1024.
        assertThat(all.bytes / rows / draws / Float.BYTES).isBetween(6.0, 20.0);
    }

    @Test
    void liuWestQueuesItsRows() {
        int particles = 4096;
        int rows = 128;
        DeviceTraffic few = count(new LiuWest(), 8, particles, OptionValues.NONE);
        DeviceTraffic many = count(new LiuWest(), 8 + rows, particles, OptionValues.NONE);
        assertThat((double) (many.launches - few.launches) / rows).isBetween(10.0, 10.2);
        assertThat((double) (many.waits - few.waits) / rows).isLessThan(0.1);
        assertThat((double) (many.bytes - few.bytes) / rows / particles).isLessThan(0.05);
    }

    /** One wait is for the paths, one for their density, and one for each of six Metropolis steps. */
    @Test
    void gibbsWaitsEightTimesAnIterationWhateverTheRowsAndChains() {
        for (int chains : new int[] {1, 2}) {
            int rows = 32 * chains;
            OptionValues options =
                    OptionValues.NONE.with(Options.CHAINS, chains).with(Options.WARM_UP, 0);
            DeviceTraffic one = count(new ParticleGibbs(), rows, 64, options.with(Options.DRAWS, 1));
            DeviceTraffic two = count(new ParticleGibbs(), rows, 64, options.with(Options.DRAWS, 2));
            assertThat(two.waits - one.waits).isEqualTo(8);
            assertThat(two.launches - one.launches).isBetween(4L * rows, 4L * rows + 48);
            // A chain's row has a summary of 12 numbers, about 16 uniforms, and a state. A copy of its particles has
            // 192.
            assertThat((double) (two.bytes - one.bytes) / rows / chains / Float.BYTES)
                    .isBetween(13.0, 36.0);
        }
    }

    @Test
    void whatASamplerKeepsMustFitOnTheDevice() {
        device = new OpenClDevice(
                device.platform(),
                device.id(),
                device.name(),
                device.isGpu(),
                device.group(),
                new OpenClDevice.Memory(1L << 30, 1L << 20),
                device.floatFlags(),
                device.hasDoubles());
        assertThatThrownBy(() -> count(new ParticleGibbs(), 100, 1024, OptionValues.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("gibbs keeps every row's particles");
        // The filters alone would fit.
        int draws = (int) (new DeviceTraffic().engineOn(device).capacity(Precision.FLOAT32, 1) / 1024) * 9 / 10;
        assertThatThrownBy(() -> count(new SmcSquared(), 2, 1024, OptionValues.NONE.with(Options.DRAWS, draws)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("The largest N that fits is 512");
    }

    private DeviceTraffic count(PosteriorSampler sampler, int rows, int particles, OptionValues options) {
        InferenceProblem plain = TestContexts.problem(
                Installed.filter(MODEL, EngineKind.OPENCL)
                        .precision(Precision.FLOAT32)
                        .particles(particles),
                Data.of("y", new Kalman(0, 1, 0.7, 1, 1).simulate(rows, 1)));
        DeviceTraffic traffic = new DeviceTraffic();
        sampler.run(
                new InferenceProblem(
                        plain.job(),
                        false,
                        plain.free(),
                        plain.rows(),
                        plain.timeName(),
                        (_, _) -> traffic.engineOn(device),
                        plain.workers(),
                        steps -> traffic.particleSteps += steps),
                options);
        return traffic;
    }
}
