package dev.mote.infer;

import dev.mote.engine.Streams;
import dev.mote.engine.Summary;
import dev.mote.filter.Batch;
import dev.mote.filter.Job;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A filter's replicates, for a {@link Replay} to pool. A unit is a replicate, and its result is its summary of each advance. */
public record Replicates(int units) implements Work {
    @Override
    public List<double[]> run(Problem problem, int from, int to) {
        Job job = problem.job();
        List<DoubleStream.Builder> records =
                Stream.generate(DoubleStream::builder).limit(to - from).toList();
        try (Batch batch = problem.open(job.particles(), to - from, Streams.from(from))) {
            batch.tell(summaries -> {
                for (int i = 0; i < summaries.size(); i++) {
                    write(summaries.get(i), records.get(i));
                }
            });
            batch.logLikelihoods(Collections.nCopies(to - from, job.parameters()), job.seed(), problem.rows());
        }
        return records.stream().map(own -> own.build().toArray()).toList();
    }

    /** Reads a result's next summary. */
    static Summary read(DoubleBuffer result, boolean moments) {
        double top = result.get();
        double mass = result.get();
        double squares = result.get();
        double[] means = new double[(int) result.get()];
        double[] variances = new double[means.length];
        result.get(means).get(variances);
        return new Summary(top, mass, squares, moments ? means : new double[0], moments ? variances : new double[0]);
    }

    private static void write(Summary summary, DoubleStream.Builder out) {
        out.add(summary.top()).add(summary.mass()).add(summary.squares()).add(summary.means().length);
        Arrays.stream(summary.means()).forEach(out);
        Arrays.stream(summary.variances()).forEach(out);
    }
}
