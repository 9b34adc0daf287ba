package dev.mote.engine.tornado;

import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** An array that kernels use, with its copy on the host. Two buffers are equal only if they are the same. */
final class DeviceBuffer {
    /** Room for the header that TornadoVM keeps in front of an array. */
    static final int HEADER_ROOM = 64;

    final Type type;
    final Traffic traffic;
    private final MemorySegment memory;

    /** When a buffer crosses between the host and the device. Each goes to the device before its first use. */
    enum Traffic {
        /** It comes back only when it is fetched. */
        RESIDENT,
        /** It goes to the device before each run. */
        SENT,
        /** It comes back after each run. */
        RETURNED
    }

    /** Makes one that is full of zeros. */
    DeviceBuffer(Arena arena, Type type, long length, Traffic traffic) {
        this.type = type;
        this.traffic = traffic;
        memory = arena.allocate(HEADER_ROOM + Math.max(1, length) * type.width() / Byte.SIZE, HEADER_ROOM);
    }

    /** The table that {@code Ieee.java} describes. */
    static DeviceBuffer powers(Arena arena, Type real) {
        int prefixes = 1 << (real.width() - real.fractionBits());
        DeviceBuffer powers = new DeviceBuffer(arena, real, prefixes + 1, Traffic.RESIDENT);
        for (int prefix = 0; prefix < prefixes; prefix++) {
            powers.set(prefix, (long) (prefix % (prefixes / 2) == 0 ? prefix + 1 : prefix) << real.fractionBits());
        }
        powers.set(prefixes, real.encode(-0.0));
        return powers;
    }

    /** The host's copy, after a header of so many bytes. */
    MemorySegment withHeader(long bytes) {
        return memory.asSlice(HEADER_ROOM - bytes);
    }

    void set(int index, long bits) {
        if (type.width() == Long.SIZE) {
            memory.set(ValueLayout.JAVA_LONG, HEADER_ROOM + (long) index * Long.BYTES, bits);
        } else {
            memory.set(ValueLayout.JAVA_INT, HEADER_ROOM + (long) index * Integer.BYTES, (int) bits);
        }
    }

    void setReals(int first, double[] reals) {
        for (int i = 0; i < reals.length; i++) {
            set(first + i, type.encode(reals[i]));
        }
    }

    /** Fills a column with the elements from one on. */
    void copyTo(int first, HostArray array, int column) {
        for (int i = 0; i < array.length(); i++) {
            array.setBits(column, i, bits(first + i));
        }
    }

    void copyFrom(int first, HostArray array, int column) {
        for (int i = 0; i < array.length(); i++) {
            set(first + i, array.bits(column, i));
        }
    }

    void clear() {
        memory.asSlice(HEADER_ROOM).fill((byte) 0);
    }

    long bits(int index) {
        return type.width() == Long.SIZE
                ? memory.get(ValueLayout.JAVA_LONG, HEADER_ROOM + (long) index * Long.BYTES)
                : Integer.toUnsignedLong(memory.get(ValueLayout.JAVA_INT, HEADER_ROOM + (long) index * Integer.BYTES));
    }

    double real(int index) {
        return type.decode(bits(index));
    }

    double[] reals(int first, int count) {
        double[] reals = new double[count];
        Arrays.setAll(reals, i -> real(first + i));
        return reals;
    }
}
