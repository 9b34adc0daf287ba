package dev.mote.filter.weights;

import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sums and resamples the weights of particles that live on the host, with an engine's own reductions and resamplers. The
 * engine sees only each particle's index and log-weight.
 */
public final class HostResampler implements AutoCloseable {
    private static final int LOG_WEIGHT_COLUMN = 1;
    private static final List<Pass> IDENTITY = identity();

    private final Cloud cloud;
    private final double[][] indices;
    private final Resampler resampler;
    private final long seed;

    public HostResampler(Engine engine, int particles, Resampler resampler, long seed) {
        this.resampler = resampler;
        this.seed = seed;
        indices = new double[][] {IntStream.range(0, particles).asDoubleStream().toArray()};
        cloud = engine.open(
                new BatchShape(Precision.FLOAT64, new TileLayout(particles), 1, 2),
                List.of(IDENTITY.getFirst().kernel()));
    }

    public WeightSummary summarize(double[] logWeights) {
        cloud.load(List.<double[][]>of(indices), List.of(logWeights));
        cloud.advance(IDENTITY, resampler.needsEntropy());
        return cloud.drain().getFirst().getFirst();
    }

    /** Each offspring's ancestor, if resampling is due for the weights that were summarised last. */
    public Optional<int[]> ancestorsIfDue(WeightSummary summary, long steps) {
        ResamplingRequest request = resampler.request(indices[0].length, seed, steps, LOG_WEIGHT_COLUMN);
        if (!request.isDue(summary, Type.F64)) {
            return Optional.empty();
        }
        cloud.resampleIfDue(request);
        cloud.advance(IDENTITY, false);
        cloud.drain();
        return Optional.of(
                Arrays.stream(cloud.column(0, 0)).mapToInt(index -> (int) index).toArray());
    }

    @Override
    public void close() {
        cloud.close();
    }

    private static List<Pass> identity() {
        KernelBuilder builder = new KernelBuilder(Precision.FLOAT64);
        Kernel kernel = builder.build("identity", builder.logWeight(), List.of(builder.column(0), builder.logWeight()));
        return List.of(new Pass(kernel, List.of(new Pass.Setting(new long[0], new long[0]))));
    }
}
