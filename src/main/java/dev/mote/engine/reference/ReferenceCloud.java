package dev.mote.engine.reference;

import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.CdfInterval;
import dev.mote.engine.Cloud;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.engine.host.ParticleCopy;
import dev.mote.program.Kernel;
import dev.mote.program.KernelInterpreter;
import dev.mote.program.Pass;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A batch of filters, run one after another. Values are held as doubles, rounded to the batch's precision. */
final class ReferenceCloud implements Cloud {
    private final BatchShape shape;
    private final WeightReducer reducer;
    private final ReferenceResampler resampler;
    private final IdentityHashMap<Kernel, KernelInterpreter> interpreters = new IdentityHashMap<>();
    private final List<Filter> filters = new ArrayList<>();
    private final List<List<WeightSummary>> summaries = new ArrayList<>();
    private final ReferenceWorkspace workspace;
    private @Nullable ResamplingRequest request;

    /** The particles as arrays, if they have been asked for since the last advance. */
    private @Nullable ParticleCopy copy;

    private @Nullable ParticleCopy edited;

    /** One filter's particles. */
    private final class Filter {
        final int number = filters.size();
        final int stream = shape.streams().of(number);
        final double[] logWeights = new double[shape.particles()];
        double[][] columns = new double[shape.columns()][shape.particles()];
        double[][] parents = columns;

        int @Nullable [] ancestors;

        boolean postpones;
        boolean isHalted;

        @Nullable
        WeightNode root;

        void load(double[][] given, double[] givenLogWeights) {
            columns = new double[shape.columns()][shape.particles()];
            for (int column = 0; column < given.length; column++) {
                double[] values = given[column];
                Arrays.setAll(columns[column], i -> shape.real().round(values[i]));
            }
            Arrays.setAll(logWeights, i -> shape.real().round(givenLogWeights[i]));
            parents = columns;
            root = null;
            isHalted = false;
        }

        WeightSummary advance(List<Pass> passes, boolean moments) {
            WeightNode before = root;
            WeightSummary last = before == null ? null : before.summary().withPostponed(postpones);
            if (last != null && last.hasFailed()) {
                isHalted = true;
                return last;
            }
            postpones = last != null && request != null && request.postpones(last, shape.real());
            parents = columns;
            ancestors = null;
            if (before != null && last != null && request != null && request.isDue(last, shape.real())) {
                ancestors = resampler.ancestors(before, request, stream);
                parents = gather(columns, ancestors);
                Arrays.fill(logWeights, 0);
            } else if (before != null) {
                Arrays.setAll(logWeights, i -> shape.real().round(logWeights[i] - before.maxLogWeight()));
            }
            columns = Arrays.stream(parents).map(double[]::clone).toArray(double[][]::new);
            passes.forEach(this::run);
            WeightNode after = reducer.reduce(logWeights, moments ? columns : new double[0][]);
            root = after;
            return after.summary().withPostponed(postpones);
        }

        void copyTo(ParticleCopy arrays) {
            for (int i = 0; i < logWeights.length; i++) {
                arrays.logWeights()
                        .setBits(0, shape.firstSlot(number) + i, shape.real().encode(logWeights[i]));
                for (int column = 0; column < columns.length; column++) {
                    arrays.columns()
                            .setBits(
                                    column,
                                    shape.firstSlot(number) + i,
                                    shape.real().encode(columns[column][i]));
                }
            }
            for (int field = 0; root != null && field < root.fields().length; field++) {
                arrays.summaries().setBits(field, number, shape.real().encode(root.fields()[field]));
            }
        }

        void copyFrom(ParticleCopy arrays) {
            for (int i = 0; i < logWeights.length; i++) {
                logWeights[i] = shape.real().decode(arrays.logWeights().bits(0, shape.firstSlot(number) + i));
                for (int column = 0; column < columns.length; column++) {
                    columns[column][i] =
                            shape.real().decode(arrays.columns().bits(column, shape.firstSlot(number) + i));
                }
            }
        }

        private void run(Pass pass) {
            KernelInterpreter kernel =
                    interpreters.computeIfAbsent(pass.kernel(), key -> new KernelInterpreter(key, shape.layout()));
            kernel.begin(pass.settingOf(number, postpones).uniforms(), stream);
            for (int i = 0; i < shape.particles(); i++) {
                double[] particle = particle(columns, i);
                logWeights[i] = kernel.run(i, logWeights[i], particle);
                for (int column = 0; column < particle.length; column++) {
                    columns[column][i] = particle[column];
                }
            }
        }
    }

    ReferenceCloud(BatchShape shape, ReferenceWorkspace workspace) {
        this.workspace = workspace;
        this.shape = shape;
        reducer = new WeightReducer(shape.precision());
        resampler = new ReferenceResampler(shape.layout());
        while (filters.size() < shape.filters()) {
            filters.add(new Filter());
        }
    }

    @Override
    public void load(List<double[][]> columns, List<double[]> logWeights) {
        shape.requireFits(columns, logWeights);
        copy = null;
        edited = null;
        filters.forEach(filter -> filter.load(columns.get(filter.number), logWeights.get(filter.number)));
    }

    @Override
    public void clear() {
        copy = null;
        edited = null;
        filters.forEach(filter -> filter.load(new double[0][], new double[shape.particles()]));
    }

    @Override
    public void resampleIfDue(ResamplingRequest given) {
        request = given;
    }

    @Override
    public void advance(List<Pass> passes, boolean moments) {
        List<WeightSummary> row = new ArrayList<>();
        for (Filter filter : filters) {
            if (edited != null) {
                filter.copyFrom(edited);
            }
            row.add(filter.advance(passes, moments));
        }
        copy = null;
        edited = null;
        summaries.add(row);
        request = null;
    }

    @Override
    public List<List<WeightSummary>> drain() {
        List<List<WeightSummary>> drained = List.copyOf(summaries);
        summaries.clear();
        return drained;
    }

    @Override
    public List<List<WeightSummary>> finished() {
        return drain();
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public ParticleArrays view() {
        if (copy == null) {
            copy = ParticleCopy.of(shape);
            for (Filter filter : filters) {
                filter.copyTo(copy);
            }
        }
        return copy.arrays();
    }

    @Override
    public ParticleArrays edit() {
        ParticleArrays arrays = view();
        edited = copy;
        return arrays;
    }

    @Override
    public AncestorArrays ancestorArrays() {
        int[] resampled = new int[shape.filters()];
        int[] all = new int[shape.slots()];
        for (Filter filter : filters) {
            if (filter.ancestors != null && !filter.isHalted) {
                resampled[filter.number] = 1;
                System.arraycopy(filter.ancestors, 0, all, shape.firstSlot(filter.number), shape.particles());
            }
        }
        return new AncestorArrays(new Integers(HostArray.of(resampled)), new Integers(HostArray.of(all)));
    }

    @Override
    public void cumulativeWeights(Integers into) {
        long[] cumulative = ((HostArray) into.storage()).longs(0);
        cumulative[0] = 0;
        for (Filter filter : filters) {
            WeightNode root = Objects.requireNonNull(filter.root);
            long[] ends = root.summary().hasFailed()
                    ? LongStream.rangeClosed(1, shape.particles())
                            .map(i -> i << CdfInterval.STRATUM_BITS)
                            .toArray()
                    : resampler.ends(root);
            int first = shape.firstSlot(filter.number);
            for (int i = 0;
                    i
                            < (shape.filters() == 1
                                    ? shape.particles()
                                    : shape.layout().padded());
                    i++) {
                cumulative[first + i + 1] = cumulative[first] + ends[Math.min(i, ends.length - 1)];
            }
        }
    }

    @Override
    public double[] column(int filter, int column) {
        return filters.get(filter).columns[column].clone();
    }

    @Override
    public double[] logWeights(int filter) {
        return filters.get(filter).logWeights.clone();
    }

    @Override
    public Optional<int[]> ancestors(int filter) {
        return Optional.ofNullable(filters.get(filter).ancestors);
    }

    @Override
    public double[][] parentStates(int filter, int[] particles) {
        return Arrays.stream(particles)
                .mapToObj(i -> particle(filters.get(filter).parents, i))
                .toArray(double[][]::new);
    }

    @Override
    public void parallelFor(int count, IntConsumer task) {
        IntStream.range(0, count).forEach(task);
    }

    @Override
    public void close() {
        filters.clear();
    }

    private static double[] particle(double[][] columns, int index) {
        double[] particle = new double[columns.length];
        Arrays.setAll(particle, column -> columns[column][index]);
        return particle;
    }

    private static double[][] gather(double[][] columns, int[] ancestors) {
        double[][] gathered = new double[columns.length][ancestors.length];
        for (int column = 0; column < columns.length; column++) {
            double[] from = columns[column];
            Arrays.setAll(gathered[column], i -> from[ancestors[i]]);
        }
        return gathered;
    }
}
