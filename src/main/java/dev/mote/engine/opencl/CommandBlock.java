package dev.mote.engine.opencl;

import dev.mote.engine.opencl.Command.Launch;
import dev.mote.engine.opencl.Command.Read;
import dev.mote.engine.opencl.Command.Write;
import dev.mote.engine.opencl.Slice.Allocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The commands of one {@link CommandList} that are submitted together. Clears and writes of memory that the block has not used
 * yet move to its start, and reads of memory that it does not use again move to its end. There they are independent of one
 * another, so they can be merged.
 */
final class CommandBlock {
    /** The stages of a block, in order. Only the commands of {@link #ORDERED} depend on one another. */
    enum Stage {
        CLEARS,
        WRITES,
        ORDERED,
        READS
    }

    /** Memory to give back once the driver has the commands. */
    final List<Allocation> freed = new ArrayList<>();

    /** Whether its reads have been handed on. */
    volatile boolean isFinished;

    private final List<Command> clears = new ArrayList<>();
    private final List<Command> writes = new ArrayList<>();
    private final List<Command> ordered = new ArrayList<>();
    private final Map<Allocation, Use> uses = new HashMap<>();
    private long transferBytes;

    /** What the block does with one allocation. */
    private static final class Use {
        /** The end of the last write that has moved to the start. */
        long writtenTo;

        boolean isOrdered;

        /** The place of the last ordered command that may change it. */
        int lastChange = -1;
    }

    /** Adds a launch that only sets a slice to zeros. */
    void clear(Slice slice, Launch launch) {
        if (uses.putIfAbsent(slice.allocation(), new Use()) == null) {
            clears.add(launch);
        } else {
            launch(launch);
        }
    }

    void write(Write write) {
        Use use = use(write.to());
        transferBytes += write.to().bytes();
        if (!use.isOrdered && write.to().offset() >= use.writtenTo) {
            use.writtenTo = write.to().offset() + write.to().bytes();
            writes.add(write);
        } else {
            change(use);
            ordered.add(write);
        }
    }

    void launch(Launch launch) {
        for (Object argument : launch.arguments) {
            if (argument instanceof Slice slice) {
                change(use(slice));
            } else if (argument instanceof Payload payload) {
                transferBytes += payload.size();
            }
        }
        ordered.add(launch);
    }

    void read(Read read) {
        use(read.from()).isOrdered = true;
        transferBytes += read.from().bytes();
        ordered.add(read);
    }

    /** Counts words that the last launch's payload has gained. */
    void grew(long bytes) {
        transferBytes += bytes;
    }

    boolean endsWith(Launch launch) {
        return !ordered.isEmpty() && ordered.getLast() == launch;
    }

    int size() {
        return clears.size() + writes.size() + ordered.size();
    }

    long transferBytes() {
        return transferBytes;
    }

    /** The commands of a stage, as sequences that are independent of one another. */
    List<List<Command>> sequences(Stage stage) {
        List<Command> commands =
                switch (stage) {
                    case CLEARS -> clears;
                    case WRITES -> writes;
                    case ORDERED, READS -> {
                        List<Command> own = new ArrayList<>();
                        for (int at = 0; at < ordered.size(); at++) {
                            boolean movesToEnd =
                                    ordered.get(at) instanceof Read read && use(read.from()).lastChange < at;
                            if (movesToEnd == (stage == Stage.READS)) {
                                own.add(ordered.get(at));
                            }
                        }
                        yield own;
                    }
                };
        return stage == Stage.ORDERED
                ? List.of(commands)
                : commands.stream().map(List::of).toList();
    }

    /** Lets go of the commands, since a result that is kept refers to its block. */
    void forget() {
        List.of(clears, writes, ordered, freed).forEach(List::clear);
        uses.clear();
    }

    private Use use(Slice slice) {
        return uses.computeIfAbsent(slice.allocation(), _ -> new Use());
    }

    private void change(Use use) {
        use.isOrdered = true;
        use.lastChange = ordered.size();
    }
}
