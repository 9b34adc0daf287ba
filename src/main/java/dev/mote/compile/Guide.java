package dev.mote.compile;

import dev.mote.Proposal;

/** Compiles a move that is drawn with the coming row in view. */
final class Guide {
    private Guide() {}

    /** Compiles a block with its normal noise drawn anew, and corrects the weight. The proposal must fit. */
    static void compile(KernelCompiler kernel, BlockCompiler.Block block, Coupling coupling, Proposal proposal) {
        Fit.Draw draw = kernel.draws.after(() -> switch (proposal) {
            case LAPLACE ->
                ModeSearch.fit(coupling, kernel.observations.anyTerm()).student(coupling.noise, kernel.draws);
            case UKF -> Fit.unscented(coupling).normal(coupling.noise);
            default -> Fit.extended(coupling).normal(coupling.noise);
        });
        kernel.draws.replacing(coupling.noise, draw.noise(), () -> kernel.blocks.compile(block));
        kernel.addWeight(draw.logRatio());
    }
}
