package dev.mote.filter.system;

import dev.mote.compile.schedule.RowPasses;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.ResamplingRequest.Timing;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.system.ReplicateSummary.Decision;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** The resampling before a row, with the first-stage weights of any look-ahead and priority. */
public final class ResamplingStage {
    private final ParticleSystem system;

    /** What the trigger said of the latest look-ahead that the engine has finished. */
    private List<Decision> afterLookahead;

    public ResamplingStage(ParticleSystem system) {
        this.system = system;
        afterLookahead = Collections.nCopies(system.job().replicates(), Decision.NOT_DUE);
    }

    /** Returns the passes that the row's next advance must open with, which correct for the first-stage weights. */
    public List<Pass> resampleIfDue(RowPasses step, long rowsDone, Supplier<String> where) {
        FilterJob job = system.job();
        FilterPolicy policy = job.policy();
        boolean needsEntropy = policy.resampler().needsEntropy();
        List<Pass> lookahead = new ArrayList<>(step.lookahead());
        boolean looksAhead = !lookahead.isEmpty();
        if (rowsDone == 0 && !looksAhead) {
            return List.of();
        }
        if (looksAhead) {
            if (needsEntropy) {
                lookahead.add(BookkeepingKernel.COPY_LOG_WEIGHT.pass(job));
            }
            Runnable then = () -> afterLookahead = decide(rowsDone);
            system.advance(
                    lookahead, new ParticleSystem.Advance(ParticleSystem.Kind.WEIGHTED, needsEntropy, where, then));
        }
        boolean tempers = policy.priority() != 1;
        ResamplingRequest request = job.resamplingRequest(rowsDone);
        if (tempers) {
            // The trigger judges the weights before they are tempered.
            system.resampleIfDue(request.with(Timing.POSTPONING));
            Pass temper = (looksAhead ? BookkeepingKernel.TEMPER : BookkeepingKernel.TEMPER_FIRST).pass(job);
            system.advance(
                    List.of(temper), new ParticleSystem.Advance(ParticleSystem.Kind.WEIGHTED, false, where, () -> {}));
        }
        system.resampleIfDue(tempers ? request.with(Timing.AS_POSTPONED) : request);
        return looksAhead || tempers ? List.of(BookkeepingKernel.CORRECT_AUXILIARY.pass(job)) : List.of();
    }

    /**
     * For each replicate, whether resampling follows the row that the engine has just finished. In an auxiliary filter
     * that rests on the next row, so there it is whether resampling came before this one.
     */
    public List<Decision> decisions(long rowsDone) {
        return system.job().compiled().method().isAuxiliary() ? afterLookahead : decide(rowsDone);
    }

    private List<Decision> decide(long rowsDone) {
        ResamplingRequest request = system.job().resamplingRequest(rowsDone);
        Type real = Type.real(system.job().compiled().precision());
        List<Decision> decisions = new ArrayList<>();
        for (WeightSummary summary : system.latest()) {
            boolean isDue = request.isDue(summary, real);
            decisions.add(summary.hasFailed() ? Decision.FAILED : isDue ? Decision.DUE : Decision.NOT_DUE);
        }
        return decisions;
    }
}
