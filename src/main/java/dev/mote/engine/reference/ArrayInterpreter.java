package dev.mote.engine.reference;

import dev.mote.program.Arithmetic;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayKernel.Step;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayOp;
import dev.mote.program.array.HostArray;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** Runs an {@link ArrayKernel}, one step of one iteration at a time. This is the definition of its operations. */
final class ArrayInterpreter {
    private final ArrayLaunch launch;
    private final Step[] steps;
    private final Type real;

    /** Each step's latest integer, or the bits of its real. */
    private final long[] values;

    /** For a step that can leave a block, that block's end; and for an end, the block's start. */
    private final int[] partners;

    ArrayInterpreter(ArrayLaunch launch) {
        this.launch = launch;
        steps = launch.kernel().code().toArray(new Step[0]);
        real = launch.kernel().real();
        values = new long[steps.length];
        partners = new int[steps.length];
        Deque<Integer> open = new ArrayDeque<>();
        for (int at = 0; at < steps.length; at++) {
            switch (steps[at].op()) {
                case IF, LOOP -> open.push(at);
                case WHILE -> partners[at] = open.element();
                case END -> {
                    partners[at] = open.pop();
                    partners[partners[at]] = at;
                }
                default -> {}
            }
        }
        for (int at = 0; at < steps.length; at++) {
            partners[at] = steps[at].op() == ArrayOp.WHILE ? partners[partners[at]] : partners[at];
        }
    }

    /** It takes the iterations from the last to the first, so a kernel that relies on their order differs from the other engines. */
    void run() {
        for (int index = launch.count() - 1; index >= 0; index--) {
            for (int at = 0; at < steps.length; ) {
                at = execute(at, index) + 1;
            }
        }
    }

    /** Returns the position that the next step follows. */
    private int execute(int at, int index) {
        Step step = steps[at];
        long a = step.a() < 0 ? 0 : values[step.a()];
        long b = step.b() < 0 ? 0 : values[step.b()];
        long c = step.c() < 0 ? 0 : values[step.c()];
        switch (step.op()) {
            case IF, WHILE -> {
                return a == 0 ? partners[at] : at;
            }
            case END -> {
                return steps[partners[at]].op() == ArrayOp.LOOP ? partners[at] : at;
            }
            case LOOP -> {}
            case INDEX -> values[at] = index;
            case CONSTANT -> values[at] = step.immediate();
            case SCALAR -> values[at] = launch.scalars()[(int) step.immediate()];
            case VARIABLE -> values[at] = a;
            case SET -> values[step.a()] = b;
            case TO_BITS -> values[at] = a;
            case FROM_BITS -> values[at] = real.truncate(a);
            case FMA -> values[at] = real.encode(Arithmetic.fma(real, real.decode(a), real.decode(b), real.decode(c)));
            case SELECT -> values[at] = a == 0 ? c : b;
            case LOAD -> values[at] = array(step, b).bits((int) a, (int) b);
            case STORE -> array(step, b).setBits((int) a, (int) b, c);
            case ACCUMULATE -> array(step, b).longs(0)[(int) b] += c;
            default ->
                values[at] = steps[step.a()].isReal()
                        ? ofReals(step.op(), real.decode(a), real.decode(b))
                        : ofIntegers(step, a, b);
        }
        return at;
    }

    /** A device would not notice an index that is out of bounds. */
    private HostArray array(Step access, long index) {
        HostArray array = (HostArray) launch.arrays().get((int) access.immediate());
        Objects.checkIndex(index, array.length());
        return array;
    }

    private long ofReals(ArrayOp op, double a, double b) {
        return switch (op) {
            case ADD -> real.encode(a + b);
            case SUBTRACT -> real.encode(a - b);
            case MULTIPLY -> real.encode(a * b);
            case DIVIDE -> real.encode(a / b);
            case SQRT -> real.encode(Math.sqrt(a));
            case LESS -> a < b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case TO_INTEGER -> (long) a;
            default -> throw new IllegalArgumentException(op + " takes no reals");
        };
    }

    private long ofIntegers(Step step, long a, long b) {
        return switch (step.op()) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case LESS -> a < b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case MULTIPLY_HIGH -> Math.multiplyHigh(a, b);
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHIFT_LEFT -> a << step.immediate();
            case SHIFT_RIGHT -> a >> step.immediate();
            case SHIFT_RIGHT_UNSIGNED -> a >>> step.immediate();
            case TO_REAL -> real.encode(real == Type.F32 ? (double) (float) a : (double) a);
            default -> throw new IllegalArgumentException(step.op() + " takes no integers");
        };
    }
}
