package dev.mote.run;

import dev.mote.EngineException;
import dev.mote.EngineKind;
import dev.mote.Precision;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.opencl.OpenClDevice;
import dev.mote.engine.opencl.OpenClEngine;
import dev.mote.engine.opencl.OpenClPlatforms;
import dev.mote.engine.reference.ReferenceEngine;
import dev.mote.engine.simd.LoopBackend;
import dev.mote.engine.simd.SimdEngine;
import dev.mote.engine.tornado.TornadoDevice;
import dev.mote.engine.tornado.TornadoEngine;
import dev.mote.engine.tornado.TornadoInstallation;
import dev.mote.filter.system.FilterJob;
import dev.mote.option.Audience;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import dev.mote.program.TileLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Picks the engine. This is the one place that knows them all by name. */
public final class EngineSelector {

    /** With fewer particles, a GPU spends a row waiting for its launches. */
    private static final long MIN_GPU_PARTICLES = 1 << 15;

    /** Opening a GPU and building kernels takes about as long as this many operations take a CPU. */
    private static final double GPU_START_UP = 1e11;

    /** A run among many is allowed so many times its filter's memory, for what its collectors keep. */
    private static final int MEMORY_ALLOWANCE = 16;

    /** What such a run takes in the heap besides, for its queued rows and their results. */
    private static final long HEAP_BYTES_PER_RUN = 2 << 20;

    private static final ScopedValue<Choice> CHOICE = ScopedValue.newInstance();

    /** Stands in for {@link #choose}. */
    interface Choice {
        Engine choose(FilterJob job, long rows);
    }

    /**
     * A device, or for an engine that has none, how to get one.
     *
     * @param number empty if there is none
     */
    public record Listing(EngineKind engine, OptionalInt number, String description) {}

    private EngineSelector() {}

    /** The engine for a job of so many rows. */
    public static Engine choose(OptionValues options, FilterJob job, long rows) {
        return CHOICE.isBound() ? CHOICE.get().choose(job, rows) : choose(options, job, rows, 1);
    }

    /** Does some work on this thread with another choice of engine. */
    static <T> T choosingBy(Choice choice, Supplier<T> work) {
        return ScopedValue.where(CHOICE, choice).call(work::get);
    }

    /** The engine for runs of a job with so many rows in all, of which up to so many may go on at once. */
    static EngineGroup chooseForMany(OptionValues options, FilterJob job, long rows, int runs) {
        return group(choose(options, job, rows, runs), job, runs);
    }

    /** The same on a given engine, with no more at once than its memory holds. */
    static EngineGroup group(Engine engine, FilterJob job, int runs) {
        long slots = new TileLayout(job.maxParticles()).padded() * job.replicates();
        long fitting = Math.min(
                engine.capacity(job.compiled().precision(), job.width(), job.scheme()) / slots / MEMORY_ALLOWANCE,
                HeapCapacity.slots(HEAP_BYTES_PER_RUN));
        return engine.group(Math.clamp(fitting, 1, runs), slots);
    }

    private static Engine choose(OptionValues options, FilterJob job, long rows, int runs) {
        EngineKind kind = options.get(Options.ENGINE);
        Integer device = options.find(Options.DEVICE).orElse(null);
        boolean isCpu = kind == EngineKind.REFERENCE || kind == EngineKind.SIMD;
        if (isCpu && device != null && device != 0) {
            throw new EngineException("The " + kind + " engine has only device 0, the CPU.");
        }
        return switch (kind) {
            case REFERENCE -> new ReferenceEngine();
            case SIMD -> simd(options);
            case OPENCL -> openCl(device == null ? 0 : device);
            case TORNADO -> tornado(device == null ? 0 : device);
            case AUTO ->
                device != null ? openCl(device) : gpuFor(job, rows, runs).orElseGet(() -> simd(options));
        };
    }

    /** An engine's devices, or one entry that says how to get one. For {@code AUTO}, it is those of all engines. */
    public static List<Listing> devices(EngineKind kind) {
        return switch (kind) {
            case AUTO ->
                Arrays.stream(EngineKind.values())
                        .filter(own -> own != EngineKind.AUTO)
                        .flatMap(own -> devices(own).stream())
                        .toList();
            case REFERENCE -> listed(kind, List.of(new ReferenceEngine().device()), "");
            case SIMD ->
                listed(
                        kind,
                        List.of(simd(OptionValues.NONE).device() + ", "
                                + LoopBackend.best().described()),
                        "");
            case OPENCL ->
                listed(
                        kind,
                        OpenClPlatforms.get().devices().stream()
                                .map(OpenClDevice::described)
                                .toList(),
                        OpenClPlatforms.get().absence());
            case TORNADO ->
                listed(
                        kind,
                        TornadoInstallation.get().devices().stream()
                                .map(TornadoDevice::described)
                                .toList(),
                        TornadoInstallation.get().absence());
        };
    }

    private static List<Listing> listed(EngineKind kind, List<String> descriptions, String absence) {
        return descriptions.isEmpty()
                ? List.of(new Listing(kind, OptionalInt.empty(), absence))
                : IntStream.range(0, descriptions.size())
                        .mapToObj(number -> new Listing(kind, OptionalInt.of(number), descriptions.get(number)))
                        .toList();
    }

    public static int threads(OptionValues options) {
        return options.find(Options.THREADS).orElseGet(Runtime.getRuntime()::availableProcessors);
    }

    public static Engine simd(OptionValues options) {
        return new SimdEngine(threads(options), LoopBackend.best());
    }

    private static Engine openCl(int number) {
        OpenClPlatforms platforms = OpenClPlatforms.get();
        return new OpenClEngine(pick("OpenCL", platforms.devices(), number, platforms::absence, "one"));
    }

    private static Engine tornado(int number) {
        TornadoInstallation tornado = TornadoInstallation.get();
        return new TornadoEngine(pick("TornadoVM", tornado.devices(), number, tornado::absence, "it"));
    }

    private static <T> T pick(String engine, List<T> devices, int number, Supplier<String> absence, String pronoun) {
        if (devices.isEmpty()) {
            throw new EngineException(absence.get() + " " + Options.ENGINE.with(EngineKind.SIMD)
                    + " gives the same result without " + pronoun + ".");
        }
        if (number >= devices.size()) {
            throw new EngineException(
                    "There is no " + engine + " device " + number + ". The last is " + (devices.size() - 1) + "; "
                            + Audience.choose("'mote devices'", "Device.list()") + " lists them.");
        }
        return devices.get(number);
    }

    /** A small job does not even look for a GPU. One that would change the bits is never taken unasked. */
    private static Optional<Engine> gpuFor(FilterJob job, long rows, int runs) {
        long particles = (long) job.particles() * job.replicates();
        if ((double) particles * runs < MIN_GPU_PARTICLES
                || (double) particles * rows * job.compiled().operationsPerRow() < GPU_START_UP) {
            return Optional.empty();
        }
        Precision precision = job.compiled().precision();
        for (OpenClDevice device : OpenClPlatforms.get().devices()) {
            Engine engine = new OpenClEngine(device);
            long slots = new TileLayout(job.particles()).padded() * job.replicates();
            if (device.isGpu()
                    && job.isExactOn(engine)
                    && 2 * slots <= engine.capacity(precision, job.width(), job.scheme())) {
                return Optional.of(engine);
            }
        }
        return Optional.empty();
    }
}
