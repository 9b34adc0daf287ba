package dev.mote.program.array;

import dev.mote.program.Instruction;
import dev.mote.program.Program;
import dev.mote.program.Type;
import java.util.Arrays;

/** Copies a {@link Program} without loops into the body of an {@link ArrayLoop}. A word becomes an integer that is not negative, or any of 64 bits. */
record ProgramInliner(ArrayLoop loop) {
    /** Takes the positions of the inputs, and returns those of the outputs. */
    int[] inline(Program program, int... inputs) {
        int[][] results = new int[program.code().size()][];
        for (int at = 0; at < results.length; at++) {
            Instruction instruction = program.code().get(at);
            int[] operands = new int[instruction.operands().length];
            Arrays.setAll(operands, i -> results[instruction.operands()[i]][0]);
            results[at] = switch (instruction.op()) {
                case INPUT -> new int[] {inputs[at]};
                case CALL -> inline(instruction.callee(), operands);
                case RESULT -> new int[] {results[instruction.operands()[0]][(int) instruction.immediate()]};
                default -> new int[] {copy(instruction, operands)};
            };
        }
        int[] outputs = new int[program.outputCount()];
        Arrays.setAll(outputs, i -> results[program.output(i)][0]);
        return outputs;
    }

    private int copy(Instruction instruction, int[] operands) {
        Type type = instruction.type();
        return switch (instruction.op()) {
            case CONSTANT -> loop.add(ArrayOp.CONSTANT, type.isReal(), -1, -1, -1, instruction.immediate());
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, FMA, SQRT, LESS, EQUAL, SELECT, TO_BITS, FROM_BITS, AND, OR, XOR ->
                add(ArrayOp.valueOf(instruction.op().name()), type, operands);
            case NEGATE ->
                add(ArrayOp.MULTIPLY, type, operands[0], loop.realConstant(-1).position());
            case ABS -> {
                IntValue bits = integer(add(ArrayOp.TO_BITS, Type.I64, operands));
                yield add(
                        ArrayOp.FROM_BITS,
                        type,
                        bits.and(type.truncate(-1) >>> 1).position());
            }
            case LESS_EQUAL ->
                add(ArrayOp.OR, type, add(ArrayOp.LESS, type, operands), add(ArrayOp.EQUAL, type, operands));
            case BOOL_AND -> add(ArrayOp.AND, type, operands);
            case BOOL_OR -> add(ArrayOp.OR, type, operands);
            case NOT -> integer(operands[0]).not().position();
            case WORD_ADD -> word(integer(operands[0]).plus(integer(operands[1])), type);
            case WORD_SUBTRACT -> word(integer(operands[0]).minus(integer(operands[1])), type);
            case SHIFT_LEFT -> word(integer(operands[0]).shiftLeft((int) instruction.immediate()), type);
            case SHIFT_RIGHT ->
                integer(operands[0])
                        .shiftRightUnsigned((int) instruction.immediate())
                        .position();
            default -> throw new IllegalArgumentException(instruction.op() + " cannot stand in an array's loop");
        };
    }

    private int add(ArrayOp op, Type type, int... operands) {
        return loop.add(
                op,
                type.isReal(),
                operands[0],
                operands.length > 1 ? operands[1] : -1,
                operands.length > 2 ? operands[2] : -1,
                0);
    }

    private IntValue integer(int position) {
        return new IntValue(loop, position);
    }

    private static int word(IntValue value, Type type) {
        return (type == Type.I64 ? value : value.and(type.truncate(-1))).position();
    }
}
