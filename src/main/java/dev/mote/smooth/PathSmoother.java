package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.compile.Backward;
import dev.mote.compile.Moment;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import dev.mote.filter.Rule;
import dev.mote.filter.Sharing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates every row from the ancestors of the last row's weighted particles. */
final class PathSmoother implements Collector {
    /**
     * The tree holds about so many times N·log N particles besides its trunk, with the dead that await pruning. The
     * number depends on how often the filter resamples, so it is a guess.
     */
    private static final int CROWN = 4;

    private final Scene scene;
    private final Wish wish;
    private final Hindsight hindsight;
    private final FamilyTree tree = new FamilyTree();
    private final long room;
    private @Nullable Moment latest;

    /** Takes the bytes that it may use. */
    PathSmoother(Scene scene, Wish wish, long room) {
        this.scene = scene;
        this.wish = wish;
        this.room = room;
        hindsight = new Hindsight(scene);
    }

    /** The host memory that it expects to need for so many rows. */
    static long bytes(Job job, Wish wish, double rows) {
        double particles = Generation.mostParticles(job);
        Rule rule = job.policy().rule();
        boolean resamples = rule.essFraction() > 0 || rule.entropyFraction() > 0 || rule.period() > 0;
        double depth = CROWN * Math.max(1, rule.period()) * StrictMath.log1p(Math.min(rows, particles));
        double nodes = Math.min(rows * particles, rows * job.replicates() + (resamples ? depth : rows) * particles);
        return bytes(job, wish, rows, nodes);
    }

    @Override
    public boolean needsParents() {
        return true;
    }

    @Override
    public Reading collect(Particles particles, Reading reading) {
        try {
            Generation generation = Generation.of(particles, reading.row(), latest);
            tree.add(generation, latest == null ? Link.NONE : Link.of(particles));
            latest = generation.moment();
        } catch (OutOfMemoryError e) {
            throw exhausted(reading.row().label(), e);
        }
        // Left to grow, the tree could make some allocation of the filter's fail instead.
        if (bytes(scene.job(), wish, tree.levels().size(), (double) tree.nodes()) > room) {
            throw exhausted(reading.row().label(), new OutOfMemoryError("The tree has " + tree.nodes() + " nodes."));
        }
        return reading;
    }

    @Override
    public void finish(Particles particles) {
        if (latest == null) {
            return;
        }
        List<Smoothed> rows;
        try {
            rows = goBack(particles);
        } catch (OutOfMemoryError e) {
            throw exhausted(latest.cells().label(), e);
        }
        tree.clear();
        MergeWatch merges = new MergeWatch();
        for (Smoothed row : rows.reversed()) {
            merges.check(row, particles.count());
            wish.eachRow().accept(row);
        }
        merges.warning(scene.timeName(), remedies()).ifPresent(scene.notes());
    }

    @Override
    public void close() {
        hindsight.close();
    }

    private static long bytes(Job job, Wish wish, double rows, double nodes) {
        double paths = wish.keepsPaths() ? wish.paths() : 0;
        double working = Hindsight.COPIES * (Generation.mostParticles(job) + paths);
        // The estimates wait for the first row's, and take about as much as a row's own arrays.
        return (long) (Generation.bytes(job, 2 * rows, nodes + working)
                + Double.BYTES * rows * paths * job.compiled().columns().shown());
    }

    /** The rows, from the last to the first. */
    private List<Smoothed> goBack(Particles particles) {
        Sharing threads = particles.threads();
        List<FamilyTree.Level> levels = tree.levels();
        List<double[][]> paths = wish.keepsPaths() ? sample(particles) : List.of();
        double[] weights = particles.weights();
        Link link = hindsight.startAt(levels.getLast().generation());
        List<Smoothed> rows = new ArrayList<>();
        for (FamilyTree.Level level : levels.reversed()) {
            particles.stopIfCancelled();
            Generation generation = level.generation();
            double[][] drawn = paths.isEmpty() ? new double[0][] : paths.get(rows.size());
            rows.add(
                    rows.isEmpty()
                            ? hindsight.ofLatest(generation, weights, drawn, threads)
                            : hindsight.ofEarlier(generation, link, weights, drawn, threads));
            if (hindsight.linearStates() == 0) {
                // The ancestors can stand for their descendants, so a row costs only as much as its level.
                weights = link.handBack(weights, generation.count());
                link = Link.NONE;
            }
            link = link.then(level.link(), hindsight.linearStates(), threads);
        }
        return rows;
    }

    /** The sampled paths' values, from the last row to the first. */
    private List<double[][]> sample(Particles particles) {
        Urn urn = new Urn(particles.threads(), scene.job().seedFor("paths"));
        int[] places = urn.draw(Weights.of(particles.logWeights(), 0, particles.threads()), wish.paths());
        List<double[][]> rows = new ArrayList<>();
        try (LinearStates linear = hindsight.linearStates() == 0 ? null : LinearStates.drawing(scene, wish.paths())) {
            double[][] children = {};
            for (FamilyTree.Level level : tree.levels().reversed()) {
                particles.stopIfCancelled();
                Moment at = level.generation().moment();
                double[][] own = level.generation().only(places).columns();
                double[][] values = linear == null
                        ? own
                        : rows.isEmpty() ? linear.run(at, own) : linear.drawBefore(at, own, children, rows.getLast());
                rows.add(Arrays.copyOf(values, scene.job().compiled().columns().shown()));
                double[][] laws = level.link().laws();
                children = Stream.concat(Stream.of(own), Stream.of(Generation.gather(laws, places)))
                        .toArray(double[][]::new);
                places = level.link().ancestorsOf(places);
            }
        }
        return rows;
    }

    private String remedies() {
        Job job = scene.job();
        boolean hasDensity = new Backward(job.model(), job.compiled().precision())
                .objection()
                .isEmpty();
        return (hasDensity ? "--method ffbs, " : "")
                + (wish.keepsPaths() ? "" : "--method fixed-lag, ")
                + (hasDensity || !wish.keepsPaths() ? "or " : "") + "more particles";
    }

    private InputException exhausted(String label, OutOfMemoryError cause) {
        tree.clear();
        return new InputException(
                "At " + scene.timeName() + " " + label + ", the ancestors that --method paths keeps outgrew Java's"
                        + " memory. Use --method fixed-lag or fewer particles" + (wish.keepsPaths() ? " or paths" : "")
                        + ". MOTE_JAVA_OPTS=-Xmx... gives Java more.",
                cause);
    }
}
