package dev.mote.engine.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.EngineException;
import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.WeightPattern;
import dev.mote.engine.Workspace;
import dev.mote.engine.opencl.DriverHook.Call;
import dev.mote.engine.reference.ReferenceEngine;
import dev.mote.program.TileLayout;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a workspace costs in calls of the driver, and that commands which change places still act in order. */
class OpenClWorkspaceTest {
    private static final BatchShape SHAPE =
            new BatchShape(Precision.FLOAT32, new TileLayout(2500), 1, WeightPattern.COLUMNS);

    private final List<Call> calls = new ArrayList<>();
    private OpenClDevice device;

    @BeforeEach
    void findDevice() {
        Installed.require(EngineKind.OPENCL);
        device = OpenClPlatforms.get().devices().getFirst();
    }

    @Test
    void aShortResultAtEachRowCostsNoCallOfItsOwn() {
        try (Cloud cloud = open()) {
            Workspace workspace = cloud.workspace();
            List<Supplier<HostArray>> results = new ArrayList<>();
            for (int row = 0; row < 50; row++) {
                Integers given = workspace.integers(HostArray.of(new long[] {row}));
                results.add(workspace.take(total(workspace, given, 1000)));
                workspace.free(given);
            }
            assertThat(calls).isEmpty();
            assertThat(results.stream().map(result -> result.get().longs(0)[0]))
                    .isEqualTo(LongStream.range(0, 50)
                            .map(row -> 1000 * row)
                            .boxed()
                            .toList());
            // One launch clears the arrays, one writes to them, and one gathers them.
            assertThat(count(Call.LAUNCH)).isEqualTo(50 + 3);
            assertThat(calls).containsOnlyOnce(Call.WRITE, Call.READ, Call.WAIT);
        }
    }

    @Test
    void readsAndWritesSeeAnArrayAsItStandsInTheirTurn() {
        try (Cloud cloud = open()) {
            Workspace workspace = cloud.workspace();
            Integers array = workspace.longs(1, 2);
            List<Supplier<HostArray>> results = new ArrayList<>(List.of(workspace.read(array)));
            for (long[] values : new long[][] {{1, 2}, {3}}) {
                workspace.write(array, HostArray.of(values));
                results.add(workspace.read(array));
            }
            Integers twice = workspace.integers(HostArray.of(new long[] {4, 5}));
            workspace.write(twice, HostArray.of(new long[] {6}));
            results.add(workspace.take(twice));
            assertThat(results.stream().map(result -> result.get().longs(0)))
                    .containsExactly(new long[] {0, 0}, new long[] {1, 2}, new long[] {3, 2}, new long[] {6, 5});
            assertThat(count(Call.WAIT)).isOne();
        }
    }

    @Test
    void memoryIsUsedAgainAndComesBackAsZeros() {
        try (Cloud cloud = open()) {
            Workspace workspace = cloud.workspace();
            long free = workspace.deviceBytesFree().orElseThrow();
            for (int block = 0; block < 30; block++) {
                if (block == 10) {
                    calls.clear();
                }
                for (int length : new int[] {1, 8000, 50_000, 50_000}) {
                    Integers array = workspace.longs(1, length);
                    Supplier<HostArray> fresh = workspace.read(array);
                    workspace.write(array, HostArray.of(new long[] {7}));
                    workspace.free(array);
                    if (length > 1 && block % 2 == 0) {
                        assertThat(LongStream.of(fresh.get().longs(0)).sum()).isZero();
                    }
                }
                cloud.poll();
            }
            assertThat(calls).doesNotContain(Call.ALLOCATE);
            assertThat(workspace.deviceBytesFree()).hasValue(free);
        }
    }

    @Test
    void aCompanionsSummariesComeBackInItsOwnersWait() {
        try (Cloud cloud = open();
                Cloud companion = cloud.workspace().open(SHAPE, List.of())) {
            WeightPattern weights = new WeightPattern(1, 2, 0, 0, 0, 0, 0);
            cloud.advance(weights.numbering(Precision.FLOAT32), false);
            for (int i = 0; i < 100; i++) {
                companion.clear();
                companion.advance(weights.numbering(Precision.FLOAT32), false);
            }
            assertThat(companion.finished()).isEmpty();
            double weightSum = cloud.drain().getFirst().getFirst().weightSum();
            assertThat(companion.finished())
                    .hasSize(100)
                    .allMatch(row -> row.getFirst().weightSum() == weightSum);
            assertThat(count(Call.WAIT)).isOne();
        }
    }

    @Test
    void anArrayThatDoesNotFitIsRefused() {
        try (Cloud cloud = open()) {
            assertThatThrownBy(() -> cloud.workspace().longs(1 << 20, 1 << 30))
                    .isInstanceOf(EngineException.class)
                    .hasMessageContainingAll("has room for an array of", "fewer particles");
        }
    }

    @Test
    @Tag("long")
    void aGpusWorkGroupsGiveTheReferencesBitsInAFewLaunches() {
        OpenClEngine engine = new OpenClEngine(device.withGroup(256), DriverHooks.listing(calls));
        assertThat(ArrayWork.run(engine, Precision.FLOAT32, 5000, 2))
                .isEqualTo(ArrayWork.run(new ReferenceEngine(), Precision.FLOAT32, 5000, 2));
        int twoRows = count(Call.LAUNCH);
        calls.clear();
        ArrayWork.run(engine, Precision.FLOAT32, 5000, 3);
        // The filter's 4, the cumulative weights, the loop, the prefix sums' 2 and the selection's 8, and up to 2 to
        // clear.
        assertThat(count(Call.LAUNCH) - twoRows).isBetween(16, 18);
    }

    private Cloud open() {
        Cloud cloud = new OpenClEngine(device, DriverHooks.listing(calls)).open(SHAPE, List.of());
        assertThat(count(Call.WAIT)).isOne();
        calls.clear();
        return cloud;
    }

    private static Integers total(Workspace workspace, Integers term, int count) {
        Integers sum = workspace.longs(1, 1);
        workspace.forEach("total", count, (loop, _) -> sum.add(0, term.get(loop.constant(0))));
        return sum;
    }

    private int count(Call call) {
        return Collections.frequency(calls, call);
    }
}
