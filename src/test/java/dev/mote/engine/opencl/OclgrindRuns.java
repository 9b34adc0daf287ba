package dev.mote.engine.opencl;

import dev.mote.Auxiliary;
import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Estimate;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Profiler;
import dev.mote.Resampling;
import dev.mote.Smoothing;
import dev.mote.Trigger;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightPattern;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.reference.ReferenceEngine;
import dev.mote.filter.LockstepComparison;
import dev.mote.filter.TestJobs;
import dev.mote.filter.system.FilterJob;
import dev.mote.option.AncestorLag;
import dev.mote.program.TileLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small runs for Oclgrind, which the tests start in a process of their own. Each prints what it found. */
final class OclgrindRuns {
    /** Sub-steps in place, a rejection loop, two columns, and weights that are flat at first and then very uneven. */
    private static final String ROUGH = """
            start 0
            initial { x ~ normal(0, 1); n = 30 }
            transition every 0.5 { x ~ normal(x, 0.1); n ~ poisson(n + 1) }
            observe { y ~ normal(x, if t == 2 then 0.001 else 1) }
            """;

    private OclgrindRuns() {}

    /** Takes what to do: "compare", "limited", "batches", "arrays", "merged", "collectors", "race" or "count". */
    public static void main(String[] arguments) {
        OpenClDevice device = OpenClPlatforms.get().devices().getFirst();
        System.out.println(device.name());
        switch (arguments[0]) {
            case "compare" -> {
                compare(ROUGH, Precision.FLOAT32, Resampling.STRATIFIED, 1025, device.withGroup(256), DriverHook.NONE);
                compare(ROUGH, Precision.FLOAT64, Resampling.SYSTEMATIC, 37, device.withGroup(64), DriverHook.NONE);
                compare(ROUGH, Precision.FLOAT32, Resampling.STRATIFIED, 130, device.withGroup(1), DriverHook.NONE);
                sparse(device.withGroup(64));
                multinomial(Resampling.RESIDUAL, 1025, device.withGroup(256));
                multinomial(Resampling.MULTINOMIAL, 37, device.withGroup(64));
                multinomial(Resampling.RESIDUAL, 1, device.withGroup(1));
            }
            case "limited" -> {
                System.out.println("groups of " + device.group());
                compare(TestJobs.VOLATILITY, Precision.FLOAT32, Resampling.STRATIFIED, 300, device, DriverHook.NONE);
            }
            case "batches" -> batches();
            case "arrays" -> {
                arrays(device.withGroup(256), Precision.FLOAT32, 1100);
                arrays(device.withGroup(16), Precision.FLOAT64, 70);
            }
            case "merged" -> merged(device.withGroup(16));
            case "collectors" -> collectors(new OpenClEngine(device.withGroup(16)));
            case "race" ->
                compare(
                        ROUGH,
                        Precision.FLOAT32,
                        Resampling.SYSTEMATIC,
                        64,
                        device,
                        DriverHooks.replacing("barrier(CLK_LOCAL_MEM_FENCE);", ""));
            default -> count(device, Integer.parseInt(arguments[1]));
        }
    }

    private static void compare(
            String text, Precision precision, Resampling scheme, int particles, OpenClDevice device, DriverHook hook) {
        FilterJob job = TestJobs.of(text, precision, particles, particles < 1024 ? 2 : 1, scheme, 0.5);
        try (LockstepComparison lockstep = new LockstepComparison(job, new ReferenceEngine(), "t")) {
            LockstepComparison.Candidate follower = lockstep.compareWith(new OpenClEngine(device, hook));
            IntStream.rangeClosed(1, 3).forEach(row -> lockstep.add(TestJobs.row(row, 0.3)));
            System.out.println(follower.difference().or(follower::failure).orElse("identical"));
        }
    }

    private static void arrays(OpenClDevice device, Precision precision, int particles) {
        List<Long> found = ArrayWork.run(new OpenClEngine(device), precision, particles, 1);
        System.out.println(
                found.equals(ArrayWork.run(new ReferenceEngine(), precision, particles, 1))
                        ? "identical"
                        : "they differ");
    }

    /** Runs of different sizes that share their launches: of the fused kernel, and of the separate ones with work on arrays. */
    private static void merged(OpenClDevice device) {
        FilterJob job = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT32, 50, 1, Resampling.STRATIFIED, 0.9);
        BiFunction<Engine, Integer, Object> work = (engine, member) -> List.of(
                TestJobs.run(job.withReplicates(1 + member), engine, 2 + member),
                ArrayWork.run(engine, Precision.FLOAT32, 40 + member, 1));
        try (EngineGroup group = new OpenClEngine(device).group(2, 64);
                ExecutorService threads = Executors.newFixedThreadPool(2)) {
            List<CompletableFuture<Boolean>> members = Stream.of(0, 1)
                    .map(member -> CompletableFuture.supplyAsync(
                            () -> {
                                try {
                                    return work.apply(group.engine(), member)
                                            .equals(work.apply(new ReferenceEngine(), member));
                                } finally {
                                    group.leave();
                                }
                            },
                            threads))
                    .toList();
            members.forEach(member -> System.out.println(member.join() ? "identical" : "they differ"));
        }
    }

    /** Batches of small filters, whose rows share launches. Multinomial resampling leaves that path after the first row. */
    private static void batches() {
        ParticleFilter filter = ParticleFilter.of(Model.parse(TestJobs.VOLATILITY))
                .particles(5)
                .replicates(2)
                .precision(Precision.FLOAT32)
                .seed(1);
        batch(filter, 20);
        batch(filter.auxiliary(Auxiliary.PREDICTED).priority(0.5).resampleWhen(Trigger.entropy(0.99)), 4);
        // Two tiles take the separate kernels.
        batch(filter.particles(1025).replicates(1).priority(0.5).resampleWhen(Trigger.entropy(1)), 2);
        batch(filter.resample(Resampling.MULTINOMIAL).resampleWhen(Trigger.always()), 3);
        batch(
                ParticleFilter.of(Model.parse(ROUGH))
                        .particles(70)
                        .replicates(2)
                        .resample(Resampling.SYSTEMATIC)
                        .seed(1),
                3);
        // Each filter has a parameter of its own, and the first one's fails at the second row.
        Model bounded = Model.parse("""
                param width = 1
                initial { x ~ normal(0, 0.01) }
                transition { x ~ normal(x, 0.01) }
                observe { y ~ uniform(x - width, x + width) }
                """);
        compare(
                ParticleFilter.of(bounded).particles(5).replicates(1).seed(1),
                own -> Profiler.of(own)
                        .vary("width", new double[] {0.5, 2, 3})
                        .run(sine(4))
                        .points());
    }

    private static void batch(ParticleFilter filter, int rows) {
        compare(
                filter,
                own -> own.run(sine(rows)).estimates().stream()
                        .map(Estimate::columns)
                        .toList());
    }

    private static void collectors(Engine device) {
        ParticleFilter filter = CollectorRuns.filter(70, Precision.FLOAT32).resampleWhen(Trigger.always());
        List<Function<Engine, List<String>>> jobs = new ArrayList<>();
        jobs.add(engine -> CollectorRuns.run(filter, engine, new AncestorLag.Adaptive(), 2));
        for (Smoothing method : Smoothing.values()) {
            jobs.add(engine -> CollectorRuns.smooth(filter.quantiles(), engine, method, 4));
        }
        jobs.add(engine ->
                CollectorRuns.smooth(filter.particles(5).replicates(2).marginalize(), engine, Smoothing.FIXED_LAG, 4));
        for (Function<Engine, List<String>> job : jobs) {
            List<String> found = job.apply(device);
            // Oclgrind rounds correctly but does not declare it, so each run has a note that the reference's lacks.
            found.removeIf(line -> line.contains("rounds in its own way"));
            List<String> expected = job.apply(new ReferenceEngine());
            System.out.println(found.equals(expected) ? "identical" : found + " in place of " + expected);
        }
    }

    private static Data sine(int rows) {
        return Data.of("t", IntStream.rangeClosed(1, rows).asDoubleStream().toArray())
                .with("y", IntStream.range(0, rows).mapToDouble(Math::sin).toArray());
    }

    private static void compare(ParticleFilter filter, Function<ParticleFilter, Object> run) {
        Object found = run.apply(filter.engine(EngineKind.OPENCL));
        System.out.println(found.equals(run.apply(filter.engine(EngineKind.REFERENCE))) ? "identical" : found);
    }

    /** One tile of offspring gets its parents from so many tiles that it searches for each. */
    private static void sparse(OpenClDevice device) {
        ResamplingRequest request = ResamplingRequest.random(Resampling.SYSTEMATIC, Double.POSITIVE_INFINITY, 1, 0);
        resample(device, new TileLayout(10_000), 1, new WeightPattern(1, 1, 0, 0, 0, 0, 12), request);
    }

    /** The threshold lies between the ESS of two filters, so that just one resamples. */
    private static void multinomial(Resampling scheme, int particles, OpenClDevice device) {
        TileLayout layout = new TileLayout(particles);
        WeightPattern weights = new WeightPattern(1, 3, 0.5, 0, 0, 0, 2);
        double between;
        try (Cloud cloud = new ReferenceEngine()
                .open(new BatchShape(Precision.FLOAT32, layout, 2, WeightPattern.COLUMNS), List.of())) {
            cloud.advance(weights.numbering(Precision.FLOAT32), false);
            between = cloud.drain().getFirst().stream()
                    .mapToDouble(WeightSummary::effectiveSampleSize)
                    .average()
                    .orElseThrow();
        }
        resample(device, layout, 2, weights, ResamplingRequest.random(scheme, between, 1, 0));
    }

    private static void resample(
            OpenClDevice device, TileLayout layout, int filters, WeightPattern weights, ResamplingRequest request) {
        List<double[][]> results = new ArrayList<>();
        for (Engine engine : List.of(new ReferenceEngine(), new OpenClEngine(device))) {
            try (Cloud cloud =
                    engine.open(new BatchShape(Precision.FLOAT32, layout, filters, WeightPattern.COLUMNS), List.of())) {
                cloud.advance(weights.numbering(Precision.FLOAT32), false);
                cloud.resampleIfDue(request);
                cloud.advance(WeightPattern.equal().keeping(Precision.FLOAT32), false);
                cloud.drain();
                results.add(IntStream.range(0, filters)
                        .mapToObj(filter -> cloud.column(filter, 0))
                        .toArray(double[][]::new));
            }
        }
        System.out.println(Arrays.deepEquals(results.get(0), results.get(1)) ? "identical" : "the ancestors differ");
    }

    private static void count(OpenClDevice device, int rows) {
        FilterJob job = TestJobs.of(
                TestJobs.VOLATILITY,
                Precision.FLOAT32,
                OclgrindTest.COUNTED_PARTICLES,
                1,
                Resampling.STRATIFIED,
                Double.POSITIVE_INFINITY);
        TestJobs.run(job, new OpenClEngine(device), rows);
    }
}
