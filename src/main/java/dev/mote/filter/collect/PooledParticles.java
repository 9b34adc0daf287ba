package dev.mote.filter.collect;

import dev.mote.engine.Cloud;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.ParticleSystem;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.filter.weights.IdentityPass;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The replicates' particles as those of one filter, on the engine. Each replicate is weighted by its likelihood. */
public final class PooledParticles implements AutoCloseable {
    private final ParticleSystem system;
    private final ReplicatePool pool;
    private @Nullable WeightedParticles single;
    private @Nullable Cloud source;
    private @Nullable CompanionCloud joined;
    private long advances = -1;

    public PooledParticles(ParticleSystem system, ReplicatePool pool) {
        this.system = system;
        this.pool = pool;
    }

    /** Those of the latest queued advance. With replicates it must have been pooled, as their weights come from the host. */
    public WeightedParticles get() {
        FilterJob job = system.job();
        if (source != system.cloud()) {
            close();
            source = system.cloud();
        }
        boolean isStale = advances != system.advances();
        advances = system.advances();
        if (job.replicates() == 1) {
            single = single == null ? new WeightedParticles(system.cloud(), job.particles()) : single;
            if (isStale) {
                single.advanced();
            }
            return single;
        }
        int width = job.compiled().columns().modelWidth();
        Pass identity = IdentityPass.of(job.compiled().precision(), width);
        if (joined == null) {
            joined = new CompanionCloud(
                    system.workspace(),
                    job.compiled().precision(),
                    job.particles() * job.replicates(),
                    width,
                    List.of(identity.kernel()));
        }
        if (isStale) {
            fill(joined);
            joined.advance(List.of(identity), true);
        }
        return joined.particles();
    }

    @Override
    public void close() {
        if (single != null) {
            single.close();
        }
        if (joined != null) {
            joined.close();
        }
        single = null;
        joined = null;
        advances = -1;
    }

    private void fill(CompanionCloud cloud) {
        ParticleArrays replicates = system.cloud().view();
        int particles = system.job().particles();
        Reals logScales = system.workspace().reals(logScales());
        cloud.fill("pool_replicates", (loop, i, into) -> {
            IntValue each = loop.integer(particles);
            IntValue filter = i.over(each);
            IntValue slot = i.plus(filter.times(
                    loop.integer(new TileLayout(particles).padded()).minus(each)));
            into.columns().copy(i, replicates.columns(), slot);
            RealValue own = replicates
                    .logWeights()
                    .get(slot)
                    .minus(replicates.summaries().get(WeightSummary.MAX_LOG_WEIGHT, filter));
            into.logWeights().set(i, own.plus(logScales.get(filter)));
        });
        system.workspace().free(logScales);
    }

    /** What each replicate adds to its relative log-weights. The largest is 0. */
    private double[] logScales() {
        double[] scales = new double[system.job().replicates()];
        Arrays.setAll(scales, replicate -> {
            WeightSummary summary = system.latest().get(replicate);
            return summary.hasFailed()
                    ? Double.NEGATIVE_INFINITY
                    : StrictMath.log(pool.weightOf(replicate) / summary.weightSum());
        });
        double largest = Arrays.stream(scales).max().orElseThrow();
        return Arrays.stream(scales).map(scale -> scale - largest).toArray();
    }
}
