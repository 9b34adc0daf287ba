package dev.mote.run;

import dev.mote.EngineException;
import dev.mote.Monitor;
import dev.mote.data.ColumnMapping;
import dev.mote.data.table.GroupSource;
import dev.mote.option.Options;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/** Runs each series of a long table with one seed, here or on a cluster. */
public final class PanelRun {
    /** So that a machine which gets long series does not keep the others waiting. */
    private static final int TASKS_PER_SLOT = 4;

    /** What is done with each series. Several calls may go on at once. */
    public interface SeriesTask<T> extends Serializable {
        T run(FilterSpec spec, MappedData series);
    }

    /** One series, and what is done with it. */
    private record Member<T>(SeriesTask<T> task, GroupSource.Group group) implements Serializable {}

    private PanelRun() {}

    /** Hands on each series' name and result, in the order of their first rows. */
    public static <T extends Serializable> void run(
            FilterSpec given,
            MappedData data,
            String column,
            SeriesTask<T> task,
            BiConsumer<String, TaskResult<T>> eachSeries) {
        runByName(given, data, column, _ -> task, eachSeries);
    }

    /** The same, with a task for each series' name. */
    static <T extends Serializable> void runByName(
            FilterSpec given,
            MappedData data,
            String column,
            Function<String, SeriesTask<T>> taskOf,
            BiConsumer<String, TaskResult<T>> eachSeries) {
        FilterSpec spec = given.seeded();
        Monitor monitor = spec.get(Options.MONITOR);
        spec.requireNoCheckpoint();
        Set<String> notes = new LinkedHashSet<>();
        ColumnMapping mapping = data.mapping();
        Map<String, GroupSource.Group> groups =
                data.source().split(column, spec.model().request(), mapping, notes);
        notes.forEach(monitor::note);
        List<String> names = List.copyOf(groups.keySet());
        List<Member<T>> members = new ArrayList<>();
        groups.forEach((name, group) -> members.add(new Member<>(taskOf.apply(name), group)));
        int[] done = {0};
        Consumer<TaskResult<T>> eachResult = result -> {
            if (result.failure() instanceof EngineException failure) {
                throw failure;
            }
            eachSeries.accept(names.get(done[0]++), result);
        };
        if (spec.has(Options.CLUSTER)) {
            distribute(spec, mapping, members).forEach(eachResult);
            monitor.progress(done[0], done[0]);
        } else {
            monitor.progress(0, names.size());
            runHere(spec, mapping, members, eachResult.andThen(_ -> monitor.progress(done[0], names.size())));
        }
    }

    private static <T extends Serializable> List<TaskResult<T>> distribute(
            FilterSpec spec, ColumnMapping mapping, List<Member<T>> groups) {
        int each = Math.ceilDiv(
                groups.size(), Math.max(1, spec.get(Options.CLUSTER).width()) * TASKS_PER_SLOT);
        List<ClusterTask.Body<ArrayList<TaskResult<T>>>> bodies = new ArrayList<>();
        for (int from = 0; from < groups.size(); from += each) {
            List<Member<T>> some = List.copyOf(groups.subList(from, Math.min(from + each, groups.size())));
            bodies.add(own -> {
                ArrayList<TaskResult<T>> results = new ArrayList<>();
                runHere(own, mapping, some, results::add);
                return results;
            });
        }
        return ClusterTask.runAll(spec, bodies, spec.get(Options.MONITOR)).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static <T extends Serializable> void runHere(
            FilterSpec spec, ColumnMapping mapping, List<Member<T>> members, Consumer<TaskResult<T>> eachResult) {
        List<SeriesPool.Work<T>> series = new ArrayList<>();
        for (Member<T> member : members) {
            GroupSource.Group group = member.group;
            series.add(new SeriesPool.Work<>(
                    StreamSupport.stream(group.cells().spliterator(), false).count(),
                    own -> TaskResult.of(() -> member.task.run(own, new MappedData(new GroupSource(group), mapping)))));
        }
        SeriesPool.run(
                spec,
                series,
                (job, rows, runs) -> EngineSelector.chooseForMany(spec.options(), job, rows, runs),
                eachResult);
    }
}
