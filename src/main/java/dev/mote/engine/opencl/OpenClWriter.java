package dev.mote.engine.opencl;

import dev.mote.engine.device.KernelText;
import dev.mote.program.Instruction;
import dev.mote.program.Op;
import dev.mote.program.Program;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;

/** Writes programs as OpenCL C. No text of the user's gets here: every name is Mote's, and every literal is in hex. */
final class OpenClWriter {
    private static final String INDENT = "    ";

    private final StringBuilder functions = new StringBuilder();
    private final IdentityHashMap<Program, String> names = new IdentityHashMap<>();

    /** All that has been written, callees first. */
    String source() {
        return functions.toString();
    }

    /** Writes a function that takes the program's inputs, and then a pointer for each output. */
    void function(String name, Program program) {
        List<String> parameters = new ArrayList<>();

        for (int i = 0; i < program.inputCount(); i++) {

            parameters.add(typeName(program.type(i)) + " in" + i);
        }
        for (int i = 0; i < program.outputCount(); i++) {

            parameters.add(typeName(program.type(program.output(i))) + " *out" + i);
        }
        function(
                "void " + name + "(" + String.join(", ", parameters) + ")",
                program,
                KernelText.numbered("in#", program.inputCount()),
                KernelText.numbered("*out# =", program.outputCount()));
    }

    /**
     * Writes a function with a signature of the caller's.
     *
     * @param inputs an expression for each input, which is evaluated at its first use
     * @param outputs the start of the statement that takes each output. They run last, from the last to the first.
     */
    void function(String signature, Program program, List<String> inputs, List<String> outputs) {
        Statements body = new Statements(program, inputs);
        for (int at = program.inputCount(); at < program.code().size(); at++) {
            body.write(at);
        }
        List<String> statements = new ArrayList<>();
        for (int i = 0; i < outputs.size(); i++) {
            statements.add(outputs.get(i) + " " + body.value(program.output(i)) + ";");
        }
        statements.reversed().forEach(body::line);
        functions.append("INLINE " + signature + " {\n" + body.text + "}\n\n");
    }

    private String nameOf(Program callee) {
        String name = names.get(callee);
        if (name == null) {
            name = "f" + names.size() + "_" + callee.name();
            names.put(callee, name);
            function(name, callee);
        }
        return name;
    }

    /** The statements of one function. */
    private final class Statements {
        final StringBuilder text = new StringBuilder();
        private final Program program;
        private final List<String> inputs;
        private final BitSet loaded = new BitSet();

        Statements(Program program, List<String> inputs) {
            this.program = program;
            this.inputs = inputs;
        }

        void write(int at) {
            Instruction instruction = program.code().get(at);
            switch (instruction.op()) {
                case CONSTANT, RESULT -> {}
                case CALL -> call(at, instruction.callee(), operands(instruction));
                case LOOP -> loop(at, instruction, operands(instruction));
                default -> declare(instruction.type(), "v" + at, expression(instruction, operands(instruction)));
            }
        }

        String value(int at) {
            Instruction instruction = program.code().get(at);
            if (instruction.op() == Op.INPUT && !loaded.get(at)) {
                loaded.set(at);
                declare(instruction.type(), "v" + at, inputs.get(at));
            }
            return switch (instruction.op()) {
                case CONSTANT -> literal(instruction.type(), instruction.immediate());
                case RESULT -> "v" + instruction.operands()[0] + "_" + instruction.immediate();
                default -> "v" + at;
            };
        }

        void line(String statement) {
            text.append(INDENT).append(statement).append('\n');
        }

        private List<String> operands(Instruction instruction) {
            List<String> operands = new ArrayList<>();
            for (int operand : instruction.operands()) {
                operands.add(value(operand));
            }
            return operands;
        }

        private void call(int at, Program callee, List<String> arguments) {
            for (int i = 0; i < callee.outputCount(); i++) {
                line(typeName(callee.type(callee.output(i))) + " v" + at + "_" + i + ";");
                arguments.add("&v" + at + "_" + i);
            }
            line(nameOf(callee) + "(" + String.join(", ", arguments) + ");");
        }

        private void loop(int at, Instruction loop, List<String> arguments) {
            Program callee = loop.callee();
            String again = "again" + at;
            declare(Type.BOOL, again, arguments.getFirst());
            arguments.set(0, "attempt");
            arguments.add("&" + again);
            for (int i = 1; i < callee.outputCount(); i++) {
                String carried = "v" + at + "_" + (i - 1);
                declare(callee.type(i), carried, arguments.get(i));
                arguments.set(i, carried);
                arguments.add("&" + carried);
            }
            text.append("#pragma unroll 1\n");
            line("for (int attempt = 0; " + again + " && attempt < " + loop.immediate() + "; attempt++) {");
            line(INDENT + nameOf(callee) + "(" + String.join(", ", arguments) + ");");
            line("}");
        }

        private void declare(Type type, String name, String value) {
            line(typeName(type) + " " + name + " = " + value + ";");
        }
    }

    private static String expression(Instruction instruction, List<String> operands) {
        String a = operands.getFirst();
        String b = operands.size() > 1 ? operands.get(1) : Long.toString(instruction.immediate());
        return switch (instruction.op()) {
            case ADD, WORD_ADD -> a + " + " + b;
            case SUBTRACT, WORD_SUBTRACT -> a + " - " + b;
            case MULTIPLY -> a + " * " + b;
            case DIVIDE -> a + " / " + b;
            case FMA -> "fma(" + String.join(", ", operands) + ")";
            case SQRT -> "sqrt(" + a + ")";
            case NEGATE -> "-" + a;
            case ABS -> "fabs(" + a + ")";
            case LESS -> a + " < " + b;
            case LESS_EQUAL -> a + " <= " + b;
            case EQUAL -> a + " == " + b;
            case NOT -> "!" + a;
            case SELECT -> a + " ? " + b + " : " + operands.get(2);
            case TO_BITS, FROM_BITS -> "as_" + typeName(instruction.type()) + "(" + a + ")";
            case AND, BOOL_AND -> a + " & " + b;
            case OR, BOOL_OR -> a + " | " + b;
            case XOR -> a + " ^ " + b;
            case SHIFT_LEFT -> a + " << " + b;
            case SHIFT_RIGHT -> a + " >> " + b;
            case ROTATE_LEFT -> "rotate(" + a + ", (" + typeName(instruction.type()) + ") " + b + ")";
            case CONSTANT, INPUT, NARROW, CALL, LOOP, RESULT ->
                throw new IllegalArgumentException(instruction.op() + " is no expression");
        };
    }

    static String literal(Type type, long bits) {
        if (type == Type.BOOL) {
            return bits == 0 ? "false" : "true";
        }
        String word = "0x" + Long.toHexString(bits) + (type.width() == Long.SIZE ? "UL" : "U");
        if (type.isWord()) {
            return word;
        }
        double value = type.decode(bits);
        if (!Double.isFinite(value)) {
            return "as_" + typeName(type) + "(" + word + ")";
        }
        return "(" + KernelText.hex(type, value) + ")";
    }

    static String typeName(Type type) {
        return switch (type) {
            case F32 -> "float";
            case F64 -> "double";
            case I32 -> "uint";
            case I64 -> "ulong";
            case BOOL -> "bool";
        };
    }
}
