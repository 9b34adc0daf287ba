package dev.mote.filter;

import dev.mote.compile.Step;
import dev.mote.engine.Selection;
import dev.mote.engine.Summary;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** Orders the resampling before a row, with any look-ahead and priority. */
final class Selector {
    private final Course course;

    /** Whether the latest look-ahead that is in the accounts led to resampling. */
    private boolean resampledAhead;

    Selector(Course course) {
        this.course = course;
    }

    /** Returns the passes that the row's next advance must open with. */
    List<Pass> resampleIfDue(Step step, long rowsDone, Supplier<String> where) {
        Job job = course.job();
        Policy policy = job.policy();
        List<Pass> lookahead = new ArrayList<>(step.lookahead());
        boolean looksAhead = !lookahead.isEmpty();
        if (rowsDone == 0 && !looksAhead) {
            return List.of();
        }
        if (looksAhead) {
            boolean gauges = policy.rule().needsEntropy();
            if (gauges) {
                lookahead.add(Chore.GAUGE.pass(job));
            }
            course.advance(
                    lookahead,
                    new Course.Purpose(
                            Course.Kind.COUNTED, gauges, where, () -> resampledAhead = isMostlyDue(course, rowsDone)));
        }
        boolean tempers = policy.priority() != 1;
        Selection order =
                job.selection(rowsDone, tempers || policy.rule().needsEntropy() ? course.settle() : List.of());
        if (tempers) {
            BitSet due = due(job, order, course.latest());
            double[] powers = new double[job.replicates()];
            Arrays.setAll(powers, replicate -> due.get(replicate) ? policy.priority() : 1);
            Pass temper = (looksAhead ? Chore.TEMPER : Chore.TEMPER_AFRESH).pass(job, powers);
            course.advance(List.of(temper), new Course.Purpose(Course.Kind.COUNTED, false, where, () -> {}));
            order = order.only(due);
        }
        course.resampleIfDue(order);
        return looksAhead || tempers ? List.of(Chore.REPAY.pass(job)) : List.of();
    }

    /**
     * Whether resampling follows the row that has just reached the accounts. With a look-ahead that rests on the next
     * row, so then it is whether resampling came before this one.
     */
    boolean isResampled(long rowsDone) {
        return course.job().compiled().method().looksAhead() ? resampledAhead : isMostlyDue(course, rowsDone);
    }

    private static boolean isMostlyDue(Course course, long rowsDone) {
        List<Summary> summaries = course.latest();
        int living = 0;
        for (Summary summary : summaries) {
            living += summary.hasFailed() ? 0 : 1;
        }
        return 2
                        * due(course.job(), course.job().selection(rowsDone, summaries), summaries)
                                .cardinality()
                >= living;
    }

    private static BitSet due(Job job, Selection order, List<Summary> summaries) {
        Type real = Type.real(job.compiled().precision());
        BitSet due = new BitSet();
        for (int replicate = 0; replicate < summaries.size(); replicate++) {
            due.set(
                    replicate,
                    !summaries.get(replicate).hasFailed() && order.isDue(replicate, summaries.get(replicate), real));
        }
        return due;
    }
}
