package dev.mote.filter.weights;

import dev.mote.Precision;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Lists;
import dev.mote.program.Pass;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The pass that changes nothing. An advance of it sums the weights of particles that were loaded or edited. */
public final class IdentityPass {
    private static final Map<String, Pass> PASSES = new ConcurrentHashMap<>();

    private IdentityPass() {}

    /** The one that keeps so many columns. */
    public static Pass of(Precision precision, int columns) {
        return PASSES.computeIfAbsent(precision.name() + "/" + columns, _ -> {
            KernelBuilder builder = new KernelBuilder(precision);
            Kernel kernel = builder.build("identity", builder.logWeight(), Lists.build(columns, builder::column));
            return new Pass(kernel, List.of(Pass.Setting.of(new Interpreter(kernel.prologue()), new long[0])));
        });
    }
}
