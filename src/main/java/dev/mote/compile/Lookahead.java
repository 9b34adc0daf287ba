package dev.mote.compile;

import dev.mote.Auxiliary;
import dev.mote.program.Real;
import java.util.List;

/**
 * Compiles the auxiliary filter's first pass. It leaves the columns alone, adds log Ψ to the weight, and keeps log Ψ in
 * the {@linkplain Columns#loan loan} column, so that it can be taken off after resampling.
 */
final class Lookahead {
    /** Where Ψ would be 0, it is e to this power. A particle that can never be picked would bias the likelihood. */
    private static final double LOG_FLOOR = -20;

    private Lookahead() {}

    static void compile(KernelCompiler kernel, Auxiliary auxiliary, Columns columns) {
        Real guess =
                switch (auxiliary) {
                    case MODEL -> written(kernel);
                    case PREDICTED -> kernel.trial(() -> predicted(kernel));
                    default -> exact(new Coupling(kernel, BlockCompiler.Block.TRANSITION));
                };
        Real logAdjustment = guess.isFinite().select(guess, LOG_FLOOR);
        kernel.addWeight(logAdjustment);
        kernel.keepColumns(columns.model());
        kernel.put(columns.loan(), List.of(logAdjustment));
    }

    private static Real written(KernelCompiler kernel) {
        kernel.observedNames();
        kernel.observations.closeColumns();
        kernel.blocks.compile(BlockCompiler.Block.LOOKAHEAD);
        return kernel.observations.logWeight();
    }

    private static Real predicted(KernelCompiler kernel) {
        Drawer atMean = (_, _, law) -> law.distribution().centre();
        kernel.blocks.compile(BlockCompiler.Block.TRANSITION, atMean);
        kernel.blocks.compile(BlockCompiler.Block.OBSERVE, atMean);
        return kernel.observations.logWeight();
    }

    private static Real exact(Coupling coupling) {
        return Fit.extended(coupling).logEvidence(coupling);
    }
}
