package dev.mote.engine.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.reference.ReferenceEngine;
import dev.mote.filter.TestJobs;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.FilterPolicy;
import dev.mote.filter.weights.Resampler;
import dev.mote.option.ResamplingTrigger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A device decides the entropy trigger and priorities without the host. */
@Tag("long")
class DeviceTriggersTest {
    /** The last case is a batch of small filters, whose rows share one launch. */
    @ParameterizedTest
    @CsvSource({
        "entropy:0.99, 1, 2500, 1, 5",
        "ess:0.9, 0.5, 2500, 1, 8",
        "entropy:0.99, 0.5, 2500, 1, 9",
        "entropy:0.99, 0.5, 50, 16, 0"
    })
    void aRowTakesAFewLaunchesAndNoBlockingCall(
            String trigger, double priority, int particles, int group, int launchesPerRow) {
        Installed.require(EngineKind.OPENCL);
        OpenClDevice device = OpenClPlatforms.get().devices().getFirst().withGroup(group);
        FilterJob plain = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT32, particles, 2, Resampling.STRATIFIED, 0);
        FilterPolicy policy = new FilterPolicy(
                new Resampler(Resampling.STRATIFIED, ResamplingTrigger.parse(trigger)), priority, List.of(), false);
        FilterJob job = new FilterJob(plain.model(), plain.compiled(), plain.parameters(), particles, 2, policy, 1);
        List<DriverHook.Call> few = new ArrayList<>();
        List<DriverHook.Call> many = new ArrayList<>();
        TestJobs.run(job, new OpenClEngine(device, DriverHooks.listing(few)), 2);
        TestJobs.run(job, new OpenClEngine(device, DriverHooks.listing(many)), 22);
        ToIntFunction<DriverHook.Call> more =
                call -> Collections.frequency(many, call) - Collections.frequency(few, call);
        assertThat(more.applyAsInt(DriverHook.Call.LAUNCH)).isEqualTo(20 * launchesPerRow);
        assertThat(Stream.of(DriverHook.Call.READ, DriverHook.Call.WRITE).mapToInt(more))
                .containsOnly(0);
        // With a priority, these cross the end of a block: 256 advances in one launch, or else 64.
        int rows = launchesPerRow == 0 ? 140 : 40;
        assertThat(TestJobs.run(job, new OpenClEngine(device), rows))
                .isEqualTo(TestJobs.run(job, new ReferenceEngine(), rows));
    }
}
