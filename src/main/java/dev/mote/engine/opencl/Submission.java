package dev.mote.engine.opencl;

import dev.mote.engine.opencl.Command.Launch;
import dev.mote.engine.opencl.Command.Read;
import dev.mote.engine.opencl.Command.Write;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns some independent blocks into calls of the driver, and hands on what they read.
 *
 * <p>Payloads, the tables of merged launches and merged writes go to the device's inbox, in one transfer at the start. Merged
 * reads are gathered in its outbox, which comes back in one at the end. The host's staging memory has a copy of the inbox, then
 * room for the transfers that are not merged, and then a copy of the outbox.
 */
final class Submission {
    private static final int ALIGNMENT = 16;

    final List<CommandBlock> blocks;

    private final CommandQueue queue;
    private final Section inbox = new Section();
    private final Section unmerged = new Section();
    private final Section outbox = new Section();
    private final List<Piece> sent = new ArrayList<>();
    private final List<Piece> received = new ArrayList<>();
    private final List<Runnable> calls = new ArrayList<>();
    private ByteBuffer staging = ByteBuffer.allocate(0);

    /** A part of the staging memory. */
    private final class Section {
        int start;
        int size;

        Place send(ByteBuffer data) {
            return add(sent, data.remaining(), staged -> staged.put(data));
        }

        Place receive(Read read) {
            return add(received, (int) read.from().bytes(), read.receiver());
        }

        private Place add(List<Piece> pieces, int bytes, Consumer<ByteBuffer> copy) {
            Place place = new Place(this, size, bytes);
            pieces.add(new Piece(place, copy));
            size = Math.addExact(size, Math.ceilDiv(bytes, ALIGNMENT) * ALIGNMENT);
            return place;
        }
    }

    private record Place(Section section, int offset, int bytes) {}

    /** What is copied into a place before the commands, or out of it after them. */
    private record Piece(Place place, Consumer<ByteBuffer> copy) {}

    Submission(CommandQueue queue, List<CommandBlock> blocks) {
        this.queue = queue;
        this.blocks = blocks;
        for (CommandBlock.Stage stage : CommandBlock.Stage.values()) {
            List<List<Command>> sequences = new ArrayList<>();
            blocks.forEach(block -> sequences.addAll(block.sequences(stage)));
            CommandMerger.merge(sequences).forEach(this::plan);
        }
        unmerged.start = inbox.size;
        outbox.start = Math.addExact(unmerged.start, unmerged.size);
    }

    int stagingBytes() {
        return Math.addExact(outbox.start, outbox.size);
    }

    /** Gives the driver all the commands. The direct memory is theirs until they have finished. */
    void enqueue(ByteBuffer memory) {
        staging = memory;
        sent.forEach(this::copy);
        if (inbox.size > 0) {
            queue.transfer(false, slabOf(inbox), 0, segment(new Place(inbox, 0, inbox.size)));
        }
        calls.forEach(Runnable::run);
        if (outbox.size > 0) {
            queue.transfer(true, slabOf(outbox), 0, segment(new Place(outbox, 0, outbox.size)));
        }
        calls.clear();
        sent.clear();
    }

    /** Hands on the reads, in order, after the commands have finished, and returns the staging memory. */
    ByteBuffer finish() {
        received.forEach(this::copy);
        for (CommandBlock block : blocks) {
            block.isFinished = true;
        }
        return staging;
    }

    private void plan(List<Command> step) {
        switch (step.getFirst()) {
            case Write write when step.size() == 1 -> transfer(false, write.to(), unmerged.send(write.data()));
            case Read read when step.size() == 1 -> transfer(true, read.from(), unmerged.receive(read));
            default -> {
                List<Launch> launches = step.stream().map(this::asLaunch).toList();
                if (launches.getFirst().kernel.signature == KernelSignature.MERGED) {
                    planMerged(launches);
                } else {
                    launches.forEach(this::planDirect);
                }
            }
        }
    }

    private void transfer(boolean reads, Slice slice, Place place) {
        calls.add(() -> queue.transfer(reads, slice.slab(), slice.start(), segment(place)));
    }

    /** A launch that does the same, with places in the inbox for its payloads. */
    private Launch asLaunch(Command command) {
        return switch (command) {
            case Write write -> queue.copy(write.to().bytes(), false, inbox.send(write.data()), write.to());
            case Read read -> queue.copy(read.from().bytes(), false, read.from(), outbox.receive(read));
            case Launch launch -> {
                launch.arguments.replaceAll(own -> own instanceof Payload payload ? inbox.send(payload.bytes()) : own);
                yield launch;
            }
        };
    }

    private void planDirect(Launch launch) {
        calls.add(() -> {
            int index = 1;
            for (Object argument : launch.arguments) {
                if (!(argument instanceof Number)) {
                    launch.kernel.set(index++, slabOf(argument));
                }
                launch.kernel.set(index++, argument instanceof Number ? argument : (Object) bitsOf(argument));
            }
            queue.launch(launch.kernel, launch.groups, 1, launch.operations);
        });
    }

    /** Takes as many instances into each launch as its limit on operations allows. */
    private void planMerged(List<Launch> instances) {
        int first = 0;
        long operations = 0;
        for (int i = 0; i < instances.size(); i++) {
            long own = instances.get(i).operations * instances.get(i).groups;
            if (i > first
                    && (operations + own > CommandQueue.MAX_OPERATIONS || i - first == CommandQueue.MAX_INSTANCES)) {
                planTable(instances.subList(first, i));
                first = i;
                operations = 0;
            }
            operations += own;
        }
        planTable(instances.subList(first, instances.size()));
    }

    private void planTable(List<Launch> instances) {
        Launch first = instances.getFirst();
        ByteBuffer rows = Payload.buffer(instances.size() * (1 + first.arguments.size()) * Long.BYTES);
        for (Launch instance : instances) {
            rows.putLong(instance.groups);
            instance.arguments.forEach(argument -> rows.putLong(bitsOf(argument)));
        }
        Place table = inbox.send(rows.flip());
        int groups = instances.stream().mapToInt(own -> own.groups).max().orElseThrow();
        calls.add(() -> {
            first.kernel.set(1, slabOf(inbox));
            first.kernel.set(2, (long) table.offset / Long.BYTES);
            int index = 3;
            for (Object argument : first.arguments) {
                if (!(argument instanceof Number)) {
                    first.kernel.set(index++, slabOf(argument));
                }
            }
            // Several instances are within the limit together, so only a lone one may have to be split.
            queue.launch(first.kernel, groups, instances.size(), instances.size() == 1 ? first.operations : 1);
        });
    }

    private Slab slabOf(Object pointer) {
        return switch (pointer) {
            case Slice slice -> slice.slab();
            case Place place -> slabOf(place.section);
            default -> pointer == inbox ? queue.inbox(inbox.size) : queue.outbox(outbox.size);
        };
    }

    /** A number's bits, or a pointer's offset in its slab. */
    private static long bitsOf(Object argument) {
        return switch (argument) {
            case Slice slice -> slice.start();
            case Place place -> place.offset;
            case Float real -> Float.floatToRawIntBits(real);
            case Double real -> Double.doubleToRawLongBits(real);
            default -> ((Number) argument).longValue();
        };
    }

    private void copy(Piece piece) {
        piece.copy.accept(staged(piece.place));
    }

    private MemorySegment segment(Place place) {
        return MemorySegment.ofBuffer(staged(place));
    }

    private ByteBuffer staged(Place place) {
        return staging.slice(place.section.start + place.offset, place.bytes).order(ByteOrder.nativeOrder());
    }
}
