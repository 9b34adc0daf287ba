package dev.mote.filter;

import dev.mote.EngineException;
import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.data.Row;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a job on several engines, a row at a time, and finds where each first differs from the first engine. */
public final class Lockstep implements AutoCloseable {
    private final Job job;
    private final String timeName;
    private final Run standard;
    private final List<Follower> followers = new ArrayList<>();
    private long rows;

    /** An engine that is compared, for as long as it agrees. */
    public final class Follower {
        private @Nullable Run run;
        private Optional<String> difference = Optional.empty();
        private Optional<String> failure = Optional.empty();

        /** The first row, stage and particle that differ, in words. */
        public Optional<String> difference() {
            return difference;
        }

        /** Why the engine could not go on. */
        public Optional<String> failure() {
            return failure;
        }

        private void follow(Run own, Row row, boolean standardFailed) {
            try {
                boolean failed = step(own, row).isPresent();
                difference = compare(own)
                        .or(() ->
                                failed == standardFailed ? Optional.empty() : Optional.of("only one of the two stops"))
                        .map(what -> "at row " + rows + " (" + timeName + " " + row.label() + "), " + what);
            } catch (EngineException e) {
                failure = Optional.ofNullable(e.getMessage());
            }
            if (difference.isPresent() || failure.isPresent()) {
                stop();
            }
        }

        private void stop() {
            if (run != null) {
                run.close();
            }
            run = null;
        }
    }

    public Lockstep(Job job, Engine standard, String timeName) {
        this.job = job;
        this.timeName = timeName;
        this.standard = open(standard);
    }

    /** Adds an engine, before the first row. */
    public Follower follow(Engine engine) {
        Follower follower = new Follower();
        followers.add(follower);
        try {
            follower.run = open(engine);
        } catch (EngineException | InputException e) {
            follower.failure = Optional.ofNullable(e.getMessage());
        }
        return follower;
    }

    /**
     * Takes all the engines through a row.
     *
     * @throws FilterException if the model fails there on the first engine
     */
    public void add(Row row) {
        rows++;
        Optional<FilterException> fault = step(standard, row);
        for (Follower follower : followers) {
            if (follower.run != null) {
                follower.follow(follower.run, row, fault.isPresent());
            }
        }
        if (fault.isPresent()) {
            throw fault.get();
        }
    }

    /** The first engine's run. */
    public Run standard() {
        return standard;
    }

    @Override
    public void close() {
        followers.forEach(Follower::stop);
        standard.close();
    }

    private Run open(Engine engine) {
        return new Run(job, engine, new Run.Output(timeName, new double[0], _ -> {}, _ -> {}));
    }

    private static Optional<FilterException> step(Run run, Row row) {
        try {
            run.add(row, true);
            run.flush();
            return Optional.empty();
        } catch (FilterException e) {
            return Optional.of(e);
        }
    }

    private Optional<String> compare(Run other) {
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            String suffix = job.replicates() == 1 ? "" : " of replicate " + (replicate + 1);
            int filter = replicate;
            Optional<String> found = compareParticles(other.cloud(), filter, suffix)
                    .or(() -> compareSums(
                            other.latest().get(filter), standard.latest().get(filter), suffix));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** A particle that began the row with other values got them from resampling, since the last row ended alike. */
    private Optional<String> compareParticles(Cloud cloud, int filter, String suffix) {
        List<String> names = job.compiled().facts().columns();
        for (int column = 0; column <= names.size(); column++) {
            boolean isWeight = column == names.size();
            double[] found = isWeight ? cloud.logWeights(filter) : cloud.column(filter, column);
            double[] expected = isWeight
                    ? standard.cloud().logWeights(filter)
                    : standard.cloud().column(filter, column);
            if (found.length != expected.length) {
                return Optional.of(words("pilot", "the number of particles", found.length, expected.length));
            }
            int[] first = {Arrays.mismatch(found, expected)};
            if (first[0] >= 0) {
                boolean beganAlike = rows == 1
                        || Arrays.deepEquals(
                                cloud.origins(filter, first), standard.cloud().origins(filter, first));
                String stage = !beganAlike ? "resampling" : isWeight ? "weights" : "proposal";
                String what = isWeight ? "the log-weight" : names.get(column);
                return Optional.of(words(
                        stage, what + " of particle " + (first[0] + 1) + suffix, found[first[0]], expected[first[0]]));
            }
        }
        return Optional.empty();
    }

    private Optional<String> compareSums(Summary found, Summary expected, String suffix) {
        List<String> names = new ArrayList<>(
                List.of("the largest log-weight", "the weights' sum", "the sum of the weights' squares"));
        for (String moment : List.of("the mean of ", "the variance of ")) {
            job.compiled().facts().columns().forEach(column -> names.add(moment + column));
        }
        double[] values = values(found);
        double[] wanted = values(expected);
        // After a fault, only the fact of it is defined.
        int first = found.hasFailed() && expected.hasFailed() ? -1 : Arrays.mismatch(values, wanted);
        return first < 0
                ? Optional.empty()
                : Optional.of(words("sums", names.get(first) + suffix, values[first], wanted[first]));
    }

    private double[] values(Summary summary) {
        int shown = job.compiled().columns().shown();
        return Stream.of(
                        new double[] {summary.top(), summary.mass(), summary.squares()},
                        Arrays.copyOf(summary.means(), shown),
                        Arrays.copyOf(summary.variances(), shown))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static String words(String stage, String what, double found, double expected) {
        return "in the " + stage + ": " + what + " is " + found + ", and the reference has " + expected;
    }
}
