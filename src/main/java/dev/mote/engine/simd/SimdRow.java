package dev.mote.engine.simd;

import dev.mote.engine.BatchShape;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Pass;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call of {@link SimdCloud#advance}. */
final class SimdRow {
    final Pass[] passes;
    final TileKernel[] planned;
    final int momentColumns;
    final @Nullable ResamplingRequest request;
    final int generation;
    final ParticleBuffers from;
    final ParticleBuffers to;
    final WeightSummary @Nullable [] before;
    final WeightSummary[] after;

    /** What has counted its offspring, if its scheme needs that. */
    @Nullable
    MultinomialResampler multinomial;

    /** Where its sweep stores the ancestors, if anywhere. */
    int @Nullable [] keptAncestors;

    private final BatchShape shape;

    SimdRow(
            BatchShape shape,
            ParticleBuffers[] generations,
            @Nullable SimdRow previous,
            @Nullable ResamplingRequest request,
            List<Pass> given,
            boolean moments) {
        this.shape = shape;
        this.request = request;
        passes = given.toArray(new Pass[0]);
        planned = new TileKernel[passes.length];
        momentColumns = moments ? shape.columns() : 0;
        generation = previous == null ? 0 : 1 - previous.generation;
        from = generations[1 - generation];
        to = generations[generation];
        before = previous == null ? null : previous.after;
        after = new WeightSummary[shape.filters()];
    }

    boolean isMultinomial() {
        return request != null && request.canResample() && Spacings.areUsedBy(request.scheme());
    }

    boolean postpones(int filter) {
        return before != null && request != null && request.postpones(before[filter], shape.real());
    }

    /** The request to resample, if it is due in a filter. */
    @Nullable
    ResamplingRequest resampling(int filter) {
        return before != null && request != null && request.isDue(before[filter], shape.real()) ? request : null;
    }
}
