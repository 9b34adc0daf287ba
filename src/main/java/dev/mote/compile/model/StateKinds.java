package dev.mote.compile.model;

import dev.mote.math.Distribution.Kind;
import dev.mote.program.Node;
import dev.mote.program.Op;
import dev.mote.program.Program;
import dev.mote.program.Real;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Classifies the states for the float32 warnings. Both sets hold column indices.
 *
 * @param counts states that are draws of counts, or sums and differences of such draws
 * @param diffusing states that continuous noise reaches, through arithmetic, at every transition
 * @param delay the transitions that it takes the noise to reach them all from a fixed start
 */
public record StateKinds(BitSet counts, BitSet diffusing, int delay) {
    private static final Set<Op> SUMS = Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.SELECT);
    private static final Set<Op> ARITHMETIC =
            Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE, Op.FMA, Op.SQRT, Op.ABS);
    private static final Set<String> SMOOTH_ROUTINES =
            Set.of("exp", "log", "sin", "cos", "pow", "log10", "tan", "hypot", "wrap", "softplus");

    static StateKinds of(KernelCompiler initial, KernelCompiler transition, int states) {
        BitSet counts = new BitSet();
        Predicate<Node> isSum = node -> SUMS.contains(node.op());
        propagate(initial, Kind.COUNT, isSum, counts, states);
        propagate(transition, Kind.COUNT, isSum, counts, states);
        BitSet diffusing = new BitSet();
        int delay = propagate(transition, Kind.CONTINUOUS, StateKinds::isSmooth, diffusing, states);
        return new StateKinds(counts, diffusing, delay);
    }

    /**
     * Marks the states that a kind of draw reaches through some operations, or by way of other marked states. Returns
     * the runs of the kernel that this takes.
     */
    private static int propagate(
            KernelCompiler kernel, Kind kind, Predicate<Node> passesOn, BitSet marked, int states) {
        List<Real> outputs = kernel.columns.subList(0, states);
        List<Node> nodes = kernel.graph.reachable(outputs, passesOn.negate());
        BitSet reached = new BitSet();
        int runs = -1;
        for (int before = -1; marked.cardinality() > before; runs++) {
            before = marked.cardinality();
            for (Node node : nodes) {
                Kind drawn = kernel.blocks.drawn.get(node);
                boolean isSource = drawn == kind
                        || kernel.builder.columnOf(node).filter(marked::get).isPresent();
                boolean inherits = drawn == null
                        && passesOn.test(node)
                        && node.operands().stream().anyMatch(operand -> reached.get(operand.id()));
                reached.set(node.id(), isSource || inherits);
            }
            for (int state = 0; state < states; state++) {
                if (reached.get(outputs.get(state).node().id())) {
                    marked.set(state);
                }
            }
        }
        return runs;
    }

    private static boolean isSmooth(Node node) {
        Program callee = node.callee();
        return callee == null
                ? ARITHMETIC.contains(node.op()) || node.op() == Op.RESULT
                : SMOOTH_ROUTINES.contains(callee.name());
    }
}
