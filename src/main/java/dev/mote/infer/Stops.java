package dev.mote.infer;

import dev.mote.compile.Moment;
import dev.mote.compile.PathKernels;
import dev.mote.compile.Schedule;
import dev.mote.data.Row;
import dev.mote.filter.Job;
import java.util.ArrayList;
import java.util.List;

/** The times at which a path has states: the rows, and the model's start if that comes before the first. */
final class Stops {
    final List<Moment> moments = new ArrayList<>();
    final PathKernels kernels;
    private final Problem problem;

    Stops(Problem problem) {
        this.problem = problem;
        Job job = problem.job();
        Row first = problem.rows().getFirst();
        double time = job.model().start().orElse(first.time());
        if (time < first.time()) {
            moments.add(
                    new Moment(0, 0, new Schedule.Cells(first.label(), time, first.inputs(), first.observations())));
        }
        kernels = new PathKernels(job.model(), job.compiled().precision(), moments.isEmpty());
        int number = 0;
        for (Row row : problem.rows()) {
            moments.add(new Moment(number++, row.time() - time, Job.cells(row)));
            time = row.time();
        }
    }

    int count() {
        return moments.size();
    }

    /** A stop's row, as messages name it. */
    String where(int stop) {
        return problem.where((int) moments.get(stop).row());
    }
}
