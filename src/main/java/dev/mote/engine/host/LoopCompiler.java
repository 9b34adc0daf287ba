package dev.mote.engine.host;

import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayKernel.Step;
import dev.mote.program.array.ArrayOp;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Writes an {@link ArrayKernel} as a class with one counted loop, in scalar bytecode. Each step's value is a local. */
final class LoopCompiler {
    private static final int CACHE_SIZE = 256;
    private static final Map<ArrayKernel, CompiledLoop> CACHE = new ConcurrentHashMap<>();
    private static final ClassDesc MATH = ClassDesc.of("java.lang.Math");

    // The parameters of CompiledLoop.run.
    private static final int ARRAYS = 1;
    private static final int SCALARS = 2;
    private static final int FROM = 3;
    private static final int TO = 4;

    private final ArrayKernel kernel;
    private final List<Step> steps;
    private final CodeBuilder code;
    private final TypeKind realKind;
    private final int[] locals;

    /** For each access, the local that holds its column if that is a constant, and otherwise all its array's columns. */
    private final int[] columns;

    private final Deque<Block> blocks = new ArrayDeque<>();

    private record Block(@Nullable Label start, Label end) {}

    private LoopCompiler(ArrayKernel kernel, CodeBuilder code) {
        this.kernel = kernel;
        this.code = code;
        steps = kernel.code();
        realKind = kindOf(kernel.real());
        locals = new int[steps.size()];
        columns = new int[steps.size()];
    }

    static CompiledLoop of(ArrayKernel kernel) {
        if (CACHE.size() > CACHE_SIZE) {
            CACHE.clear();
        }
        return CACHE.computeIfAbsent(kernel, LoopCompiler::define);
    }

    private static CompiledLoop define(ArrayKernel kernel) {
        MethodTypeDesc run = MethodTypeDesc.of(
                ConstantDescs.CD_void,
                ConstantDescs.CD_Object.arrayType(2),
                ConstantDescs.CD_long.arrayType(),
                ConstantDescs.CD_int,
                ConstantDescs.CD_int);
        byte[] bytes = ClassFile.of()
                .build(
                        ClassDesc.of(CompiledLoop.class.getPackageName(), kernel.name()),
                        type -> type.withInterfaceSymbols(ClassDesc.of(CompiledLoop.class.getName()))
                                .withMethodBody(
                                        ConstantDescs.INIT_NAME, ConstantDescs.MTD_void, 0, LoopCompiler::constructor)
                                .withMethodBody(
                                        "run",
                                        run,
                                        ClassFile.ACC_PUBLIC,
                                        code -> new LoopCompiler(kernel, code).body()));
        try {
            return (CompiledLoop) MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot define a generated loop", e);
        }
    }

    private static void constructor(CodeBuilder code) {
        code.aload(0)
                .invokespecial(ConstantDescs.CD_Object, ConstantDescs.INIT_NAME, ConstantDescs.MTD_void)
                .return_();
    }

    private void body() {
        Map<Long, Integer> hoisted = new HashMap<>();
        BitSet invariant = kernel.invariantSteps();
        for (int at = 0; at < steps.size(); at++) {
            prepare(at, hoisted);
            if (invariant.get(at) && steps.get(at).op() != ArrayOp.END) {
                write(at, steps.get(at));
            }
        }
        Label done = code.newLabel();
        Label next = code.newBoundLabel();
        code.iload(FROM).iload(TO).if_icmpge(done);
        for (int at = invariant.nextClearBit(0); at < steps.size(); at = invariant.nextClearBit(at + 1)) {
            write(at, steps.get(at));
        }
        code.iinc(FROM, 1).goto_(next).labelBinding(done);
        for (int at = 0; at < steps.size(); at++) {
            if (isPrivateSum(steps.get(at))) {
                accumulate(at, locals[at]);
            }
        }
        blocks.forEach(guard -> code.labelBinding(guard.end));
        code.return_();
    }

    /** What can be done before the loop. */
    private void prepare(int at, Map<Long, Integer> hoisted) {
        Step step = steps.get(at);
        switch (step.op()) {
            case CONSTANT -> {
                code.loadConstant(step.immediate());
                keepBits(at);
            }
            case SCALAR -> {
                code.aload(SCALARS).loadConstant((int) step.immediate()).laload();
                keepBits(at);
            }
            case LOAD, STORE, ACCUMULATE -> {
                int column =
                        kernel.isConstant(step.a()) ? (int) steps.get(step.a()).immediate() : -1;
                columns[at] =
                        hoisted.computeIfAbsent((step.immediate() << Integer.SIZE) + column, _ -> hoist(step, column));
                if (isPrivateSum(step)) {
                    code.lconst_0();
                    keep(at);
                }
            }
            default -> {}
        }
    }

    private int hoist(Step access, int column) {
        code.aload(ARRAYS).loadConstant((int) access.immediate()).aaload();
        if (column >= 0) {
            code.loadConstant(column)
                    .aaload()
                    .checkcast(elementOf(access).upperBound().arrayType());
        }
        int local = code.allocateLocal(TypeKind.REFERENCE);
        code.astore(local);
        return local;
    }

    private void write(int at, Step step) {
        switch (step.op()) {
            case CONSTANT, SCALAR -> {}
            case SET -> push(step.b()).storeLocal(kind(step.a()), locals[step.a()]);
            case STORE -> {
                address(at);
                push(step.c()).conversion(kind(step.c()), elementOf(step)).arrayStore(elementOf(step));
            }
            case ACCUMULATE -> {
                if (isPrivateSum(step)) {
                    push(step.c()).lload(locals[at]).ladd().lstore(locals[at]);
                } else {
                    accumulate(at, locals[step.c()]);
                }
            }
            case IF -> {
                blocks.push(new Block(null, code.newLabel()));
                leaveUnless(step.a());
            }
            case LOOP -> blocks.push(new Block(code.newBoundLabel(), code.newLabel()));
            case WHILE -> leaveUnless(step.a());
            case END -> {
                Block block = blocks.pop();
                if (block.start != null) {
                    code.goto_(block.start);
                }
                code.labelBinding(block.end);
            }
            default -> {
                compute(at, step);
                keep(at);
            }
        }
    }

    private void compute(int at, Step step) {
        switch (step.op()) {
            case INDEX -> code.iload(FROM).i2l();
            case VARIABLE -> push(step.a());
            case LOAD -> address(at).arrayLoad(elementOf(step)).conversion(elementOf(step), kind(at));
            case ADD -> operate(step, Opcode.LADD, Opcode.DADD, Opcode.FADD);
            case SUBTRACT -> operate(step, Opcode.LSUB, Opcode.DSUB, Opcode.FSUB);
            case MULTIPLY -> operate(step, Opcode.LMUL, Opcode.DMUL, Opcode.FMUL);
            case DIVIDE -> operate(step, Opcode.LDIV, Opcode.DDIV, Opcode.FDIV);
            case LESS, EQUAL ->
                // The "g" comparisons give 1 for NaN, which fails both tests.
                operate(step, Opcode.LCMP, Opcode.DCMPG, Opcode.FCMPG)
                        .ifThenElse(
                                step.op() == ArrayOp.LESS ? Opcode.IFLT : Opcode.IFEQ,
                                CodeBuilder::iconst_1,
                                CodeBuilder::iconst_0)
                        .i2l();
            case SELECT -> select(step);
            case MULTIPLY_HIGH ->
                both(step)
                        .invokestatic(
                                MATH,
                                "multiplyHigh",
                                MethodTypeDesc.of(ConstantDescs.CD_long, ConstantDescs.CD_long, ConstantDescs.CD_long));
            case AND -> both(step).land();
            case OR -> both(step).lor();
            case XOR -> both(step).lxor();
            case SHIFT_LEFT ->
                push(step.a()).loadConstant((int) step.immediate()).lshl();
            case SHIFT_RIGHT ->
                push(step.a()).loadConstant((int) step.immediate()).lshr();
            case SHIFT_RIGHT_UNSIGNED ->
                push(step.a()).loadConstant((int) step.immediate()).lushr();
            case SQRT ->
                push(step.a())
                        .conversion(realKind, TypeKind.DOUBLE)
                        .invokestatic(MATH, "sqrt", MethodTypeDesc.of(ConstantDescs.CD_double, ConstantDescs.CD_double))
                        .conversion(TypeKind.DOUBLE, realKind);
            case FMA -> {
                ClassDesc real = realKind.upperBound();
                both(step)
                        .loadLocal(realKind, locals[step.c()])
                        .invokestatic(MATH, "fma", MethodTypeDesc.of(real, real, real, real));
            }
            case TO_BITS -> toBits(push(step.a()));
            case FROM_BITS -> fromBits(push(step.a()));
            case TO_REAL, TO_INTEGER -> push(step.a()).conversion(kind(step.a()), kind(at));
            default -> throw new IllegalArgumentException(step.op() + " has no value");
        }
    }

    /** Integers are picked by a mask, since the conditions are often as good as random. */
    private void select(Step step) {
        if (step.isReal()) {
            push(step.a()).l2i().ifThenElse(_ -> push(step.b()), _ -> push(step.c()));
        } else {
            push(step.b()).lload(locals[step.c()]).lxor();
            push(step.a()).lneg().land();
            push(step.c()).lxor();
        }
    }

    /** A sum at a constant index stays in a local until the loop ends. */
    private boolean isPrivateSum(Step step) {
        return step.op() == ArrayOp.ACCUMULATE && kernel.isConstant(step.b());
    }

    private void accumulate(int at, int amount) {
        address(at).dup2().laload().lload(amount).ladd().lastore();
    }

    /** Pushes an access's column and index. */
    private CodeBuilder address(int at) {
        Step step = steps.get(at);
        code.aload(columns[at]);
        if (!kernel.isConstant(step.a())) {
            push(step.a()).l2i().aaload().checkcast(elementOf(step).upperBound().arrayType());
        }
        // HotSpot drops the bounds checks of an index that it can see to be the loop's counter.
        Step index = steps.get(step.b());
        if (index.op() == ArrayOp.INDEX) {
            return code.iload(FROM);
        }
        if (index.op() == ArrayOp.ADD && steps.get(index.a()).op() == ArrayOp.INDEX && kernel.isConstant(index.b())) {
            return code.iload(FROM)
                    .loadConstant((int) steps.get(index.b()).immediate())
                    .iadd();
        }
        return push(step.b()).l2i();
    }

    private void leaveUnless(int condition) {
        push(condition).lconst_0().lcmp().ifeq(blocks.element().end);
    }

    private CodeBuilder operate(Step step, Opcode ofLongs, Opcode ofDoubles, Opcode ofFloats) {
        TypeKind kind = kind(step.a());
        return both(step)
                .with(OperatorInstruction.of(
                        kind == TypeKind.LONG ? ofLongs : kind == TypeKind.DOUBLE ? ofDoubles : ofFloats));
    }

    private CodeBuilder both(Step step) {
        push(step.a());
        return push(step.b());
    }

    private CodeBuilder push(int at) {
        return code.loadLocal(kind(at), locals[at]);
    }

    private void toBits(CodeBuilder pushed) {
        if (realKind == TypeKind.DOUBLE) {
            pushed.invokestatic(
                    ConstantDescs.CD_Double,
                    "doubleToRawLongBits",
                    MethodTypeDesc.of(ConstantDescs.CD_long, ConstantDescs.CD_double));
        } else {
            pushed.invokestatic(
                            ConstantDescs.CD_Float,
                            "floatToRawIntBits",
                            MethodTypeDesc.of(ConstantDescs.CD_int, ConstantDescs.CD_float))
                    .i2l()
                    .loadConstant(Type.I32.truncate(-1))
                    .land();
        }
    }

    private void fromBits(CodeBuilder pushed) {
        if (realKind == TypeKind.DOUBLE) {
            pushed.invokestatic(
                    ConstantDescs.CD_Double,
                    "longBitsToDouble",
                    MethodTypeDesc.of(ConstantDescs.CD_double, ConstantDescs.CD_long));
        } else {
            pushed.l2i()
                    .invokestatic(
                            ConstantDescs.CD_Float,
                            "intBitsToFloat",
                            MethodTypeDesc.of(ConstantDescs.CD_float, ConstantDescs.CD_int));
        }
    }

    private void keepBits(int at) {
        if (steps.get(at).isReal()) {
            fromBits(code);
        }
        keep(at);
    }

    private void keep(int at) {
        locals[at] = code.allocateLocal(kind(at));
        code.storeLocal(kind(at), locals[at]);
    }

    private TypeKind kind(int at) {
        return steps.get(at).isReal() ? realKind : TypeKind.LONG;
    }

    private TypeKind elementOf(Step access) {
        return kindOf(kernel.arrays().get((int) access.immediate()));
    }

    private static TypeKind kindOf(Type type) {
        return switch (type) {
            case F32 -> TypeKind.FLOAT;
            case F64 -> TypeKind.DOUBLE;
            case I32, BOOL -> TypeKind.INT;
            case I64 -> TypeKind.LONG;
        };
    }
}
