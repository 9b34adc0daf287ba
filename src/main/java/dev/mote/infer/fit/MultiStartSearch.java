package dev.mote.infer.fit;

import dev.mote.engine.Engine;
import dev.mote.engine.StreamIds;
import dev.mote.filter.AugmentedFilter;
import dev.mote.filter.FilterBatch;
import dev.mote.filter.system.FilterJob;
import dev.mote.infer.DivisibleWork;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.StartingPoints;
import dev.mote.infer.StartingPoints.Start;
import java.util.List;

/** IF2 searches in one batch. A unit is a start, and has an {@link IteratedFiltering#result}. */
record MultiStartSearch(int units) implements DivisibleWork {
    @Override
    public List<double[]> run(InferenceProblem problem, int from, int to) {
        FilterJob job = problem.job();
        int count = to - from;
        StreamIds streams = StreamIds.from(from);
        problem.progress(0, 1);
        StartingPoints starts = new StartingPoints(problem);
        List<Start> found;
        try (FilterBatch batch = problem.openBatch(job.particles(), count, streams)) {
            found = starts.find(batch, from, 1).orElseThrow(starts::notFound);
        }
        int rows = problem.rows().size();
        Engine engine = problem.engines().choose(job.particles(), count);
        try (var filters = AugmentedFilter.of(job, problem.transform(), engine, count, streams, problem.timeName())) {
            boolean[] isReadLater = filters.augmentation().isReadLater();

            boolean correlates = filters.augmentation().correlates();
            List<IteratedFiltering> searches = found.stream()
                    .map(start -> new IteratedFiltering(problem, starts, start.point(), isReadLater))
                    .toList();
            for (int done = 0, left = remaining(searches); left > 0; done++, left = remaining(searches)) {
                var samples = searches.stream().map(IteratedFiltering::penalizedSample);
                var perturbations = searches.stream().map(search -> search.perturbation(correlates));
                filters.restart(samples.toList(), perturbations.toList(), job.seedFor("trip", done));
                for (int row = 0; row < rows; row++) {
                    problem.stopIfCancelled();
                    filters.add(problem.rows().get(row), false);
                    problem.progress((long) done * rows + row + 1, (long) (done + left) * rows);
                }
                problem.monitor().count((long) job.particles() * count * rows);
                double[] logLikelihoods = filters.logLikelihoods();
                var filtered = filters.samples();
                for (int i = 0; i < count; i++) {
                    if (searches.get(i).remaining() > 0) {
                        searches.get(i).update(logLikelihoods[i], filtered.get(i));
                    }
                }
            }
            return searches.stream().map(IteratedFiltering::result).toList();
        }
    }

    private static int remaining(List<IteratedFiltering> searches) {
        return searches.stream().mapToInt(IteratedFiltering::remaining).max().orElseThrow();
    }
}
