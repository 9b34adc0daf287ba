package dev.mote.engine.reference;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Kernel;
import dev.mote.program.KernelInterpreter;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A batch of filters, run one after another. Values are held as doubles, rounded to the batch's precision. */
final class ReferenceCloud implements Cloud {
    private final BatchShape shape;
    private final WeightReducer reducer;
    private final ReferenceResampler resampler;
    private final IdentityHashMap<Kernel, KernelInterpreter> interpreters = new IdentityHashMap<>();
    private final List<Filter> filters = new ArrayList<>();
    private final List<List<WeightSummary>> summaries = new ArrayList<>();
    private @Nullable ResamplingRequest request;

    /** One filter's particles. */
    private final class Filter {
        final int number = filters.size();
        final int stream = shape.streams().of(number);
        final double[] logWeights = new double[shape.particles()];
        double[][] columns = new double[shape.columns()][shape.particles()];
        double[][] parents = columns;

        int @Nullable [] ancestors;

        boolean postpones;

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
        }

        WeightSummary advance(List<Pass> passes, boolean moments) {
            WeightNode before = root;
            WeightSummary last = before == null ? null : before.summary().withPostponed(postpones);
            if (last != null && last.hasFailed()) {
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

    ReferenceCloud(BatchShape shape) {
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
        filters.forEach(filter -> filter.load(columns.get(filter.number), logWeights.get(filter.number)));
    }

    @Override
    public void clear() {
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
            row.add(filter.advance(passes, moments));
        }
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
