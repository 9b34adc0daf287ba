package dev.mote.engine.opencl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Interleaves independent sequences of commands so that many can be merged. The fewest steps would be a shortest common
 * supersequence. It takes the next command of the sequence that has most left, with that of every other that matches.
 */
final class CommandMerger {
    /** A place in a sequence. */
    private record Cursor(List<Command> sequence, int at) {}

    /** The sequences whose next commands match, and the most that any of them has left. */
    private static final class Step {
        final Object key;
        final List<Cursor> cursors = new ArrayList<>();
        int mostLeft;

        Step(Object key) {
            this.key = key;
        }
    }

    private final Map<Object, Step> byKey = new HashMap<>();
    private final PriorityQueue<Step> waiting = new PriorityQueue<>(Comparator.comparingInt(step -> -step.mostLeft));

    private CommandMerger() {}

    /** Returns steps, each of commands with one {@linkplain Command#mergeKey key}. Every sequence keeps its order. */
    static List<List<Command>> merge(List<List<Command>> sequences) {
        if (sequences.size() == 1) {
            return sequences.getFirst().stream().map(List::of).toList();
        }
        CommandMerger merger = new CommandMerger();
        sequences.forEach(sequence -> merger.offer(sequence, 0));
        List<List<Command>> steps = new ArrayList<>();
        while (!merger.waiting.isEmpty()) {
            Step step = merger.waiting.remove();
            merger.byKey.remove(step.key);
            steps.add(step.cursors.stream()
                    .map(cursor -> cursor.sequence.get(cursor.at))
                    .toList());
            step.cursors.forEach(cursor -> merger.offer(cursor.sequence, cursor.at + 1));
        }
        return steps;
    }

    private void offer(List<Command> sequence, int at) {
        if (at == sequence.size()) {
            return;
        }
        Step step = byKey.computeIfAbsent(sequence.get(at).mergeKey(), Step::new);
        step.cursors.add(new Cursor(sequence, at));
        if (sequence.size() - at > step.mostLeft) {
            if (step.mostLeft > 0) {
                waiting.remove(step);
            }
            step.mostLeft = sequence.size() - at;
            waiting.add(step);
        }
    }
}
