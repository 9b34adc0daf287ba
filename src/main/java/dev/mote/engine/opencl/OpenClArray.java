package dev.mote.engine.opencl;

import dev.mote.program.Type;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.HostArray;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** An array in device memory, one column straight after another, and the transfers to and from it. */
record OpenClArray(Slice slice, Type type, int columns, int length) implements ArrayStorage {
    /** The most elements in one transfer, so that a long array needs little staging memory. */
    private static final int TRANSFER = 1 << 20;

    /** The array at the start of a slice. */
    static OpenClArray at(Slice slice, Type type, int columns, int length) {
        return new OpenClArray(slice.part(0, bytes(type, columns, length)), type, columns, length);
    }

    static long bytes(Type type, int columns, int length) {
        return (long) columns * length * width(type);
    }

    @Override
    public OpenClArray columns(int first, int count) {
        return at(slice.from(bytes(type, first, length)), type, count, length);
    }

    /** Some elements of one column. */
    OpenClArray range(int column, int first, int count) {
        return at(columns(column, 1).slice.from(bytes(type, 1, first)), type, 1, count);
    }

    /** Queues a write to the start of its first columns. */
    void write(CommandList commands, HostArray values) {
        if (values.type() != type || values.columns() > columns || values.length() > length) {
            throw new IllegalArgumentException("The values do not fit the array");
        }
        if (values.length() < length) {
            for (int column = 0; column < values.columns(); column++) {
                range(column, 0, values.length()).write(commands, values.columns(column, 1));
            }
            return;
        }
        long count = (long) values.columns() * length;
        for (long done = 0; done < count; done += TRANSFER) {
            Slice part = part(done, count);
            ByteBuffer data = Payload.buffer((int) part.bytes());
            copy(values, done, data, false);
            commands.makeRoom();
            commands.write(part, data.flip());
        }
    }

    /** Queues a read. Getting the result waits, unless its block has finished. */
    Supplier<HostArray> read(CommandList commands) {
        HostArray values = HostArray.zeros(type, columns, length);
        long count = (long) columns * length;
        if (count == 0) {
            return () -> values;
        }
        for (long done = 0; done < count; done += TRANSFER) {
            long first = done;
            if (done > 0) {
                commands.makeRoom();
            }
            commands.read(part(done, count), data -> copy(values, first, data, true));
        }
        CommandBlock block = commands.block();
        return () -> {
            commands.await(block);
            return values;
        };
    }

    private Slice part(long first, long end) {
        return slice.part(first * width(type), Math.min(TRANSFER, end - first) * width(type));
    }

    /** Copies all that remains of a buffer, to or from the elements from one on. */
    private void copy(HostArray values, long first, ByteBuffer data, boolean toHost) {
        for (long at = first; data.hasRemaining(); ) {
            int from = (int) (at % length);
            int count = Math.min(length - from, data.remaining() / width(type));
            Object column = values.data()[(int) (at / length)];
            MemorySegment host =
                    switch (column) {
                        case double[] own -> MemorySegment.ofArray(own);
                        case float[] own -> MemorySegment.ofArray(own);
                        case int[] own -> MemorySegment.ofArray(own);
                        default -> MemorySegment.ofArray((long[]) column);
                    };
            int bytes = count * width(type);
            MemorySegment elements = host.asSlice(bytes(type, 1, from), bytes);
            MemorySegment staged = MemorySegment.ofBuffer(data).asSlice(0, bytes);
            (toHost ? elements : staged).copyFrom(toHost ? staged : elements);
            data.position(data.position() + bytes);
            at += count;
        }
    }

    private static int width(Type type) {
        return type == Type.F64 || type == Type.I64 ? Long.BYTES : Integer.BYTES;
    }
}
