package dev.mote.infer;

import dev.mote.engine.Streams;
import dev.mote.filter.Batch;
import dev.mote.filter.Job;
import dev.mote.filter.Swarm;
import java.util.List;

/** Searches for the maximum likelihood, which run in one batch. A unit is a start, and has a {@link Climber#result}. */
record Searches(int units) implements Work {
    @Override
    public List<double[]> run(Problem problem, int from, int to) {
        Job job = problem.job();
        Observer observer = problem.observer();
        observer.progress(0, 1);
        Starts starts = new Starts(problem);
        List<Starts.Start> found;
        try (Batch batch = problem.open(job.particles(), to - from, Streams.from(from))) {
            found = starts.find(batch, from, 1);
        }
        int rows = problem.rows().size();
        try (Swarm swarm = Swarm.of(
                job,
                starts.space,
                problem.engines().choose(job.particles(), to - from),
                to - from,
                Streams.from(from),
                problem.timeName())) {
            boolean[] isReadLater = swarm.carry().isReadLater();
            List<Climber> climbers = found.stream()
                    .map(start -> new Climber(starts, start.point(), swarm.carry(), isReadLater, rows, job.particles()))
                    .toList();
            for (int trip = 0, left = tripsLeft(climbers); left > 0; trip++, left = tripsLeft(climbers)) {
                swarm.restart(
                        climbers.stream().map(Climber::flock).toList(),
                        climbers.stream().map(Climber::shake).toList(),
                        job.seedFor("trip", trip));
                for (int row = 0; row < rows; row++) {
                    problem.stopIfCancelled();
                    swarm.add(problem.rows().get(row), false);
                    observer.progress((long) trip * rows + row + 1, (long) (trip + left) * rows);
                }
                observer.count((long) job.particles() * climbers.size() * rows);
                double[] logLikelihoods = swarm.logLikelihoods();
                for (int i = 0; i < logLikelihoods.length; i++) {
                    if (climbers.get(i).tripsLeft() > 0) {
                        climbers.get(i).take(logLikelihoods[i], swarm.flock(i));
                    }
                }
            }
            return climbers.stream().map(Climber::result).toList();
        }
    }

    private static int tripsLeft(List<Climber> climbers) {
        return climbers.stream().mapToInt(Climber::tripsLeft).max().orElseThrow();
    }
}
