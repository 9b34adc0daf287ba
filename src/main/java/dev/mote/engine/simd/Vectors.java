package dev.mote.engine.simd;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** When the engine uses vector instructions. The bits are the same in each case. */
public enum Vectors {
    /** For each loop, once HotSpot has made its vector form the quicker one. */
    WHEN_WARM,
    /** From the first run, however slowly. It is for tests and benchmarks, which must know what they run. */
    ALWAYS,
    NEVER;

    /** The loops made so far, for the whole process. A model has some dozens, so this many is rarely reached. */
    private static final int MOST_REMEMBERED = 4096;

    private static final Map<String, Loop> LOOPS = new ConcurrentHashMap<>();

    Loop loop(Segment segment) {
        return choose(
                segment.key(),
                () -> new PlainLoopWriter(segment).define("PlainLoop"),
                () -> new VectorLoopWriter(segment).define("VectorLoop"),
                () -> TieredLoop.Trial.of(segment));
    }

    Loop loop(Scan scan) {
        return choose(scan.name(), () -> scan, () -> VectorScan.of(scan), TieredLoop.Trial::ofInts);
    }

    private Loop choose(String key, Supplier<Loop> plain, Supplier<Loop> vector, Supplier<TieredLoop.Trial> trial) {
        if (LOOPS.size() > MOST_REMEMBERED) {
            LOOPS.clear();
        }
        return LOOPS.computeIfAbsent(name() + key, _ -> switch (this) {
            case WHEN_WARM -> new TieredLoop(plain.get(), vector, trial);
            case ALWAYS -> VectorModule.PRESENT ? vector.get() : plain.get();
            case NEVER -> plain.get();
        });
    }
}
