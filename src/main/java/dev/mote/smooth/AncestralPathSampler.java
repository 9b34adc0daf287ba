package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Draws leaves of an ancestry tree by their weights, and gives their paths from the last row to the first. */
final class AncestralPathSampler implements AutoCloseable {
    private final Workspace workspace;
    private final Integers nodes;
    private final Reals values;
    private final @Nullable KalmanSampler linear;
    private boolean isAtLeaves = true;

    AncestralPathSampler(Collector.Context context, int count, WeightedParticles last) {
        workspace = last.workspace();
        nodes = workspace.ints(1, count);
        values = workspace.reals(context.job().compiled().columns().outputWidth(), count);
        linear = KalmanSampler.ifMarginalised(context, workspace, count, "paths");
        new SystematicSampler(workspace, count, context.job().seedFor("paths"))
                .drawShuffled(SystematicSampler.Cdf.of(last), nodes);
    }

    /** Queues the states and reports of the paths at a row, and moves them to the row before. */
    Supplier<double[][]> stepBack(AncestryTree.Level level) {
        RowTime at = level.at();
        AncestorMap parents = new AncestorMap(level.parents(), null);
        ParticleView particles = ParticleView.gathered(level.columns(), 0, nodes);
        ParticleView drawn = linear == null
                ? particles
                : isAtLeaves ? linear.draw(at, particles) : linear.drawBackward(at, particles);
        isAtLeaves = false;
        workspace.forEach("trace_ancestors", nodes.length(), (_, i) -> {
            drawn.copyTo(values, i);
            if (linear != null) {
                linear.condition(i, particles, values);
            }
            nodes.set(i, parents.of(nodes.get(i)));
        });
        Runnable check = linear == null ? () -> {} : linear.takeCheck();
        Supplier<HostArray> copy = workspace.read(values);
        return () -> {
            check.run();
            return copy.get().doubles();
        };
    }

    @Override
    public void close() {
        if (linear != null) {
            linear.close();
        }
    }
}
