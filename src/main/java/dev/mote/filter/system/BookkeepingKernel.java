package dev.mote.filter.system;

import dev.mote.Precision;
import dev.mote.compile.model.ParticleColumns;
import dev.mote.program.Bool;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Pass;
import dev.mote.program.Real;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The small passes that run between a model's own. They know the {@link ParticleColumns}, and no model. Each writes
 * all the columns that are in use, so any can open an advance.
 */
public enum BookkeepingKernel {
    /** Copies the log-weight into the diagnostic column, whose weighted mean then gives the entropy. */
    COPY_LOG_WEIGHT,
    /** Sets w to w^α, and multiplies the auxiliary weight by w^(α − 1). α is the priority where resampling is postponed, and 1 elsewhere. */
    TEMPER,
    /** The same, where there is no auxiliary weight yet. */
    TEMPER_FIRST,
    /** Divides the weight by the auxiliary weight that resampling went by. */
    CORRECT_AUXILIARY,
    /** Keeps the log-weight and the model's columns for after a pilot. */
    SAVE,
    RESTORE,
    /** Ends a pilot, which must not stop the filter: a fault or a zero becomes a tiny weight. Then as {@link #COPY_LOG_WEIGHT}. */
    CLAMP,
    /** The same, and leaves the diagnostic column as the model wrote it. */
    CLAMP_KEEPING_DIAGNOSTIC;

    /** What clamping gives. Both precisions hold it exactly. */
    public static final double LOWEST_LOG_WEIGHT = -0x1p100;

    private static final Map<String, Kernel> KERNELS = new ConcurrentHashMap<>();

    /** The kernels that a job may use. */
    static List<Kernel> of(FilterJob job) {
        List<BookkeepingKernel> used = new ArrayList<>();
        if (job.policy().needsEntropy()) {
            used.add(COPY_LOG_WEIGHT);
        }
        if (job.policy().priority() != 1) {
            used.add(job.compiled().method().isAuxiliary() ? TEMPER : TEMPER_FIRST);
        }
        if (job.hasAuxiliaryWeights()) {
            used.add(CORRECT_AUXILIARY);
        }
        if (job.policy().hasPilots()) {
            used.addAll(List.of(
                    SAVE, RESTORE, job.compiled().method().scoresProposal() ? CLAMP_KEEPING_DIAGNOSTIC : CLAMP));
        }
        List<Kernel> kernels = new ArrayList<>();
        for (BookkeepingKernel kind : used) {
            kernels.add(kind.kernel(job));
        }
        return kernels;
    }

    public Pass pass(FilterJob job) {
        Kernel kernel = kernel(job);
        Interpreter prologue = new Interpreter(kernel.prologue());
        boolean tempers = this == TEMPER || this == TEMPER_FIRST;
        return new Pass(
                kernel,
                List.of(setting(prologue, 1)),
                tempers ? setting(prologue, job.policy().priority()) : null);
    }

    private static Pass.Setting setting(Interpreter prologue, double power) {
        return Pass.Setting.of(prologue, new long[] {Type.F64.encode(power)});
    }

    private Kernel kernel(FilterJob job) {
        Precision precision = job.compiled().precision();
        ParticleColumns columns = job.compiled().columns();
        return KERNELS.computeIfAbsent(name() + precision + columns.modelWidth(), _ -> build(precision, columns));
    }

    private Kernel build(Precision precision, ParticleColumns layout) {
        KernelBuilder builder = new KernelBuilder(precision);
        Real power = builder.hostReal();
        Real logWeight = builder.logWeight();
        Real zero = power.constant(0);
        List<Real> columns = new ArrayList<>();
        for (int column = 0; column < layout.modelWidth(); column++) {
            columns.add(builder.column(this == RESTORE ? layout.saved(column) : column));
        }
        Bool isAlive = logWeight.isFinite();
        Real result =
                switch (this) {
                    case COPY_LOG_WEIGHT -> {
                        columns.add(logWeight);
                        yield logWeight;
                    }
                    case TEMPER, TEMPER_FIRST -> {
                        Real tempered = logWeight.times(power);
                        Real earlier = this == TEMPER ? builder.column(layout.auxiliaryWeight()) : zero;
                        columns.addAll(List.of(
                                zero, isAlive.select(tempered.minus(logWeight).plus(earlier), 0)));
                        yield isAlive.select(tempered, logWeight);
                    }
                    case CORRECT_AUXILIARY -> logWeight.minus(builder.column(layout.auxiliaryWeight()));
                    case SAVE, RESTORE -> {
                        Real kept = this == SAVE ? logWeight : builder.column(layout.auxiliaryWeight());
                        List<Real> model = List.copyOf(columns);
                        columns.addAll(List.of(zero, kept));
                        columns.addAll(model);
                        yield kept;
                    }
                    case CLAMP, CLAMP_KEEPING_DIAGNOSTIC -> {
                        Real clamped = isAlive.select(logWeight, LOWEST_LOG_WEIGHT);
                        columns.addAll(this == CLAMP ? List.of(clamped) : List.of());
                        yield clamped;
                    }
                };
        return builder.build(name().toLowerCase(Locale.ROOT), result, columns);
    }
}
