package dev.mote.engine.opencl;

import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayKernel.Step;
import dev.mote.program.array.ArrayOp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Writes an {@link ArrayKernel} as OpenCL C. Its arguments are the count, the span of indices that one work-group takes, each
 * array and its length, and then the scalars.
 *
 * <p>A work-item keeps a sum at a constant index in a register, and a work-group keeps the first bins of any other in local memory.
 * So each work-group adds to an element of global memory once, unless a histogram is long.
 */
final class ArrayKernelWriter {
    /** More would not fit in the 1024 bytes of arguments that a device must allow. They come in a payload instead. */
    static final int MAX_SCALAR_ARGUMENTS = 32;

    private static final int LOCAL_BINS = 2048;
    private static final int MAX_PRIVATE_SUMS = 16;

    private final ArrayKernel kernel;
    private final long scalars;
    private final StringBuilder body = new StringBuilder();

    /** The name of each private sum, by the address that it is added to. */
    private final Map<String, String> sums = new LinkedHashMap<>();

    private final SortedSet<Long> histograms = new TreeSet<>();
    private int depth = 2;

    private ArrayKernelWriter(ArrayKernel kernel) {
        this.kernel = kernel;
        scalars = kernel.code().stream()
                .filter(step -> step.op() == ArrayOp.SCALAR)
                .count();
    }

    static String entry(ArrayKernel kernel) {
        return "each_" + kernel.name().replaceAll("\\W", "_");
    }

    /** The kernel, which calls the functions of sums.cl. */
    static String write(ArrayKernel kernel) {
        ArrayKernelWriter writer = new ArrayKernelWriter(kernel);
        for (int at = 0; at < kernel.code().size(); at++) {
            writer.write(at, kernel.code().get(at));
        }
        return writer.text();
    }

    private String text() {
        List<String> parameters = new ArrayList<>(List.of("int first_group", "int count", "int span"));
        for (int i = 0; i < kernel.arrays().size(); i++) {
            parameters.add("__global " + element(kernel.arrays().get(i)) + " *a" + i + ", int length" + i);
        }
        for (int i = 0; scalars <= MAX_SCALAR_ARGUMENTS && i < scalars; i++) {
            parameters.add("long s" + i);
        }
        if (scalars > MAX_SCALAR_ARGUMENTS) {
            parameters.add("__global const long *scalars");
        }
        List<String> before = new ArrayList<>();
        List<String> after = new ArrayList<>();
        for (long array : histograms) {
            int bins = Math.max(1, LOCAL_BINS / histograms.size());
            before.add("__local ulong bins%s[%s];".formatted(array, bins));
            before.add("int kept%1$s = min(length%1$s, %2$s);".formatted(array, bins));
            before.add("clear_bins(bins%1$s, kept%1$s);".formatted(array));
            after.add("flush_bins((__global ulong *) a%1$s, bins%1$s, kept%1$s);".formatted(array));
        }
        if (!sums.isEmpty()) {
            before.add("__local GroupSums shared;");
        }
        sums.forEach((address, sum) -> {
            before.add("ulong " + sum + " = 0;");
            after.add("add_from_group((__global ulong *) " + address + ", " + sum + ", &shared);");
        });
        before.add("int first = (first_group + (int) get_group_id(0)) * span;");
        before.add("for (int i = ITEM; i < min(span, count - first); i += GROUP) {");
        after.addFirst("}");
        return "KERNEL void " + entry(kernel) + "(" + String.join(", ", parameters) + ") {\n"
                + String.join("\n", before).indent(4) + body
                + String.join("\n", after).indent(4) + "}\n";
    }

    private void write(int at, Step step) {
        switch (step.op()) {
            case CONSTANT -> {}
            case SET -> line(value(step.a()) + " = " + value(step.b()) + ";");
            case STORE -> {
                String type = element(kernel.arrays().get((int) step.immediate()));
                line(place(step) + " = (" + type + ") " + value(step.c()) + ";");
            }
            case ACCUMULATE -> accumulate(step);
            case IF, LOOP -> {
                line(step.op() == ArrayOp.IF ? "if (" + value(step.a()) + " != 0) {" : "for (;;) {");
                depth++;
            }
            case WHILE -> line("if (" + value(step.a()) + " == 0) break;");
            case END -> {
                depth--;
                line("}");
            }
            default -> line((step.isReal() ? "real v" : "long v") + at + " = " + expression(step) + ";");
        }
    }

    private void accumulate(Step step) {
        String address = "a" + step.immediate() + " + " + value(step.b());
        if (kernel.isConstant(step.b()) && (sums.containsKey(address) || sums.size() < MAX_PRIVATE_SUMS)) {
            sums.putIfAbsent(address, "sum" + sums.size());
            line(sums.get(address) + " += " + value(step.c()) + ";");
        } else {
            histograms.add(step.immediate());
            line("add_to_bin((__global ulong *) a%1$s, bins%1$s, kept%1$s, %2$s, %3$s);"
                    .formatted(step.immediate(), value(step.b()), value(step.c())));
        }
    }

    private String expression(Step step) {
        String a = step.a() < 0 ? "" : value(step.a());
        String b = step.b() < 0 ? Long.toString(step.immediate()) : value(step.b());
        return switch (step.op()) {
            case INDEX -> "first + i";
            case SCALAR -> {
                String bits = scalars > MAX_SCALAR_ARGUMENTS ? "scalars[" + b + "]" : "s" + b;
                yield step.isReal() ? "as_real((word) " + bits + ")" : bits;
            }
            case VARIABLE -> a;
            case LOAD -> place(step);
            case ADD -> wrapping(step, a, "+", b);
            case SUBTRACT -> wrapping(step, a, "-", b);
            case MULTIPLY -> wrapping(step, a, "*", b);
            // The arrays of a failed filter may hold anything, and a CPU device traps a division by zero.
            case DIVIDE -> a + " / " + (step.isReal() ? b : "(" + b + " > 0 ? " + b + " : 1)");
            case LESS -> a + " < " + b;
            case EQUAL -> a + " == " + b;
            case SELECT -> a + " != 0 ? " + b + " : " + value(step.c());
            case MULTIPLY_HIGH -> "mul_hi(" + a + ", " + b + ")";
            case AND -> a + " & " + b;
            case OR -> a + " | " + b;
            case XOR -> a + " ^ " + b;
            case SHIFT_LEFT -> wrapping(step, a, "<<", b);
            case SHIFT_RIGHT -> a + " >> " + b;
            case SHIFT_RIGHT_UNSIGNED -> wrapping(step, a, ">>", b);
            case SQRT -> "sqrt(" + a + ")";
            case FMA -> "fma(" + a + ", " + b + ", " + value(step.c()) + ")";
            case TO_BITS -> "(long) as_word(" + a + ")";
            case FROM_BITS -> "as_real((word) " + a + ")";
            case TO_REAL -> "(real) " + a;
            // Written out, so that it does not rest on how a driver's convert_long_sat treats NaN and the limits.
            case TO_INTEGER ->
                "fabs(%1$s) < 0x1p63f ? (long) %1$s : %1$s > 0 ? LONG_MAX : %1$s < 0 ? LONG_MIN : 0".formatted(a);
            case CONSTANT, SET, STORE, ACCUMULATE, IF, LOOP, WHILE, END ->
                throw new IllegalArgumentException(step.op() + " is no expression");
        };
    }

    /** Signed overflow is undefined in C. */
    private static String wrapping(Step step, String a, String operator, String b) {
        return step.isReal()
                ? a + " " + operator + " " + b
                : "(long) ((ulong) " + a + " " + operator + " (ulong) " + b + ")";
    }

    private String place(Step step) {
        return "a%1$s[%2$s * length%1$s + %3$s]".formatted(step.immediate(), value(step.a()), value(step.b()));
    }

    private String value(int at) {
        Step step = kernel.code().get(at);
        if (step.op() != ArrayOp.CONSTANT) {
            return "v" + at;
        }
        if (step.isReal()) {
            return OpenClWriter.literal(kernel.real(), step.immediate());
        }
        return step.immediate() >= 0 ? step.immediate() + "L" : "(long) 0x" + Long.toHexString(step.immediate()) + "UL";
    }

    private static String element(Type type) {
        return type.isReal() ? "real" : type == Type.I64 ? "long" : "int";
    }

    private void line(String statement) {
        body.append("    ".repeat(depth)).append(statement).append('\n');
    }
}
