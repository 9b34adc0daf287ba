package dev.mote.filter;

import dev.mote.Precision;
import dev.mote.compile.Columns;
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
 * The small passes that keep the books between a model's own. They know the {@link Columns}, and no model. Each writes
 * all the columns that are in use, so any can open an advance.
 */
enum Chore {
    /** Copies the log-weight into the gauge, whose weighted mean then gives the entropy. */
    GAUGE,
    /** Raises the weight to a power, the pass's number, and adds the difference to the loan. */
    TEMPER,
    /** The same, where there is no loan yet. */
    TEMPER_AFRESH,
    /** Takes the loan off the log-weight. */
    REPAY,
    /** Keeps the log-weight and the model's columns for after a pilot. */
    SAVE,
    RESTORE,
    /** Ends a pilot, which must not stop the filter: a fault or a zero becomes a tiny weight. Then as {@link #GAUGE}. */
    PARDON,
    /** The same, and leaves the gauge as the model wrote it. */
    PARDON_KEEPING_GAUGE;

    /** What a pardon gives. Both precisions hold it exactly. */
    static final double LOWEST_LOG_WEIGHT = -0x1p100;

    private static final Map<String, Kernel> KERNELS = new ConcurrentHashMap<>();

    /** The chores that a job may use. */
    static List<Kernel> of(Job job) {
        List<Chore> chores = new ArrayList<>();
        if (job.policy().gaugesEntropy()) {
            chores.add(GAUGE);
        }
        if (job.policy().priority() != 1) {
            chores.add(job.compiled().method().looksAhead() ? TEMPER : TEMPER_AFRESH);
        }
        if (job.hasLoans()) {
            chores.add(REPAY);
        }
        if (job.policy().hasPilots()) {
            chores.addAll(
                    List.of(SAVE, RESTORE, job.compiled().method().scoresProposal() ? PARDON_KEEPING_GAUGE : PARDON));
        }
        List<Kernel> kernels = new ArrayList<>();
        for (Chore chore : chores) {
            kernels.add(chore.kernel(job));
        }
        return kernels;
    }

    /** Its pass, with one number for each filter if it takes any. */
    Pass pass(Job job, double... numbers) {
        Kernel kernel = kernel(job);
        Interpreter prologue = new Interpreter(kernel.prologue());
        List<Pass.Setting> settings = new ArrayList<>();
        for (double number : numbers.length == 0 ? new double[1] : numbers) {
            settings.add(Pass.Setting.of(prologue, new long[] {Type.F64.encode(number)}));
        }
        return new Pass(kernel, settings);
    }

    private Kernel kernel(Job job) {
        Precision precision = job.compiled().precision();
        Columns columns = job.compiled().columns();
        return KERNELS.computeIfAbsent(name() + precision + columns.model(), _ -> build(precision, columns));
    }

    private Kernel build(Precision precision, Columns layout) {
        KernelBuilder builder = new KernelBuilder(precision);
        Real number = builder.hostReal();
        Real logWeight = builder.logWeight();
        Real zero = number.constant(0);
        List<Real> columns = new ArrayList<>();
        for (int column = 0; column < layout.model(); column++) {
            columns.add(builder.column(this == RESTORE ? layout.saved(column) : column));
        }
        Bool isAlive = logWeight.isFinite();
        Real result =
                switch (this) {
                    case GAUGE -> {
                        columns.add(logWeight);
                        yield logWeight;
                    }
                    case TEMPER, TEMPER_AFRESH -> {
                        Real tempered = logWeight.times(number);
                        Real earlier = this == TEMPER ? builder.column(layout.loan()) : zero;
                        columns.addAll(List.of(
                                zero, isAlive.select(tempered.minus(logWeight).plus(earlier), 0)));
                        yield isAlive.select(tempered, logWeight);
                    }
                    case REPAY -> logWeight.minus(builder.column(layout.loan()));
                    case SAVE, RESTORE -> {
                        Real kept = this == SAVE ? logWeight : builder.column(layout.loan());
                        List<Real> model = List.copyOf(columns);
                        columns.addAll(List.of(zero, kept));
                        columns.addAll(model);
                        yield kept;
                    }
                    case PARDON, PARDON_KEEPING_GAUGE -> {
                        Real pardoned = isAlive.select(logWeight, LOWEST_LOG_WEIGHT);
                        columns.addAll(this == PARDON ? List.of(pardoned) : List.of());
                        yield pardoned;
                    }
                };
        return builder.build(name().toLowerCase(Locale.ROOT), result, columns);
    }
}
