package dev.mote.report;

import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Keeps the particles of a filter's last rows on the engine, and plots a sample of their genealogy. */
final class AncestralPathCharts {
    private static final int MAX_ROWS = 300;
    private static final int MAX_STATES = 2;
    private static final int PATHS = 60;
    /** Over all stored rows, which is about 200 MB. */
    private static final int MAX_STORED_PARTICLES = 10_000_000;

    private final List<String> states;
    private final int window;
    private final Deque<StoredRow> stored = new ArrayDeque<>();
    private final long bytesPerParticle;
    private long rowsToSkip;

    private record StoredRow(double time, Reals columns, Integers parents) {}

    AncestralPathCharts(FilterJob job, long minRows) {
        List<String> all = job.compiled().facts().columns();
        states = all.subList(0, Math.min(MAX_STATES, job.compiled().facts().stateCount()));
        window = Math.clamp(MAX_STORED_PARTICLES / job.maxParticles() / job.replicates(), 2, MAX_ROWS);
        rowsToSkip = minRows - window;
        long rowBytes = (long) states.size() * job.compiled().precision().bits() / Byte.SIZE + Integer.BYTES;
        bytesPerParticle = rowBytes * Math.clamp(minRows, 1, window);
    }

    /** Over the rows that it is sure to store. */
    long bytesPerParticle() {
        return bytesPerParticle;
    }

    boolean storesNextRow() {
        return rowsToSkip <= 0;
    }

    void add(Particles particles, double time) {
        if (rowsToSkip-- > 0 || states.isEmpty()) {
            return;
        }
        WeightedParticles source = particles.resident();
        Parents parents = particles.residentParents();
        StoredRow row = room(source, time);
        source.workspace().forEach("store_generation", source.count(), (_, i) -> {
            row.columns.copy(i, source.columns(), i);
            row.parents.set(i, parents.of(i));
        });
        stored.add(row);
    }

    /** Takes the last row's particles. */
    ChartSection section(ChartTimeAxis axis, WeightedParticles last) {
        List<StoredRow> rows = List.copyOf(stored);
        HostArray traced = trace(last, rows);
        return ChartSection.overTime(
                "Ancestral paths",
                "The ancestors of " + PATHS + " of the last particles, over the last " + rows.size()
                        + " rows. Where the paths merge, the filter has forgotten how unsure it was.",
                axis,
                rows.size() > 1 ? states : List.of(),
                state -> {
                    double[] values = traced.doubles(state);
                    double[][] columns = new double[1 + PATHS][];
                    columns[0] = axis.positions(rows, StoredRow::time);
                    for (int path = 0; path < PATHS; path++) {
                        columns[1 + path] = Arrays.copyOfRange(values, path * rows.size(), (path + 1) * rows.size());
                    }
                    return List.of(Chart.Layer.of(Chart.Kind.PATHS, "", 1, columns));
                });
    }

    /** The arrays of the row that leaves the window, or new ones. */
    private StoredRow room(WeightedParticles source, double time) {
        Workspace workspace = source.workspace();
        if (stored.size() == window) {
            StoredRow oldest = stored.removeFirst();
            if (oldest.parents.length() >= source.count()) {
                return new StoredRow(time, oldest.columns, oldest.parents);
            }
            workspace.free(oldest.columns);
            workspace.free(oldest.parents);
        }
        return new StoredRow(time, workspace.reals(states.size(), source.count()), workspace.ints(1, source.count()));
    }

    /** For each state, one path after another. Path k starts where the cumulative weights reach (k + ½) / PATHS. */
    private HostArray trace(WeightedParticles last, List<StoredRow> rows) {
        Workspace workspace = last.workspace();
        if (rows.isEmpty()) {
            return HostArray.zeros(workspace.real(), 0, 0);
        }
        Integers cumulative = last.cumulativeWeights();
        Integers indices = workspace.ints(1, PATHS);
        workspace.forEach("pick_paths", PATHS, (loop, path) -> {
            IntValue point = path.times(2).plus(1).times(loop.integer(last.totalWeight() / (2 * PATHS)));
            indices.set(
                    path,
                    cumulative
                            .firstAbove(point, loop.constant(1), loop.integer(last.count()))
                            .minus(1));
        });
        Reals values = workspace.reals(states.size(), PATHS * rows.size());
        for (int number = rows.size() - 1; number >= 0; number--) {
            StoredRow row = rows.get(number);
            int place = number;
            workspace.forEach("trace_paths", PATHS, (loop, path) -> {
                IntValue particle = indices.get(path);
                values.copy(path.times(loop.integer(rows.size())).plus(loop.integer(place)), row.columns, particle);
                indices.set(path, row.parents.get(particle));
            });
        }
        workspace.free(indices);
        return workspace.take(values).get();
    }
}
