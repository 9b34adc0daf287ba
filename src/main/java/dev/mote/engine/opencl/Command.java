package dev.mote.engine.opencl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Work for a device that has yet to be given to its driver. */
sealed interface Command {
    /** A longer transfer is worth a call of its own. */
    int MAX_MERGED_TRANSFER = 1 << 16;

    /** Commands with equal keys, none of which uses what another writes, can be one launch. */
    Object mergeKey();

    /** Sets a slice to all the bytes of a buffer, which must not change. */
    record Write(Slice to, ByteBuffer data) implements Command {
        @Override
        public Object mergeKey() {
            return to.bytes() > MAX_MERGED_TRANSFER ? new Object() : List.of(Write.class, to.slab());
        }
    }

    /** Hands on a slice's bytes, in a buffer that is valid only during the call. That may come on another thread. */
    record Read(Slice from, Consumer<ByteBuffer> receiver) implements Command {
        @Override
        public Object mergeKey() {
            return from.bytes() > MAX_MERGED_TRANSFER ? new Object() : List.of(Read.class, from.slab());
        }
    }

    /** A kernel over some work-groups. It becomes as many launches of the driver as its operations call for. */
    final class Launch implements Command {
        /** The instances of a merged launch all get the most work-groups of any, so they differ by less than 2 to this power. */
        private static final int SIZE_CLASS_BITS = 5;

        final BuiltKernel kernel;
        final int groups;

        /** Each is a slice, a payload, or a number. */
        final List<Object> arguments = new ArrayList<>();

        /** Those of one work-group. It grows with the payload of a launch that takes many rows. */
        long operations;

        /** An argument may also be a boolean, or a list of arguments. */
        Launch(BuiltKernel kernel, int groups, long operations, List<?> given) {
            this.kernel = kernel;
            this.groups = groups;
            this.operations = operations;
            add(given);
        }

        @Override
        public Object mergeKey() {
            List<Object> key = new ArrayList<>();
            key.add(kernel);
            key.add((Integer.SIZE - 1 - Integer.numberOfLeadingZeros(groups)) / SIZE_CLASS_BITS);
            for (Object argument : arguments) {
                if (argument instanceof Slice slice) {
                    key.add(slice.slab());
                }
            }
            return key;
        }

        private void add(List<?> given) {
            for (Object argument : given) {
                switch (argument) {
                    case List<?> list -> add(list);
                    case Boolean flag -> arguments.add(flag ? 1 : 0);
                    default -> arguments.add(argument);
                }
            }
        }
    }
}
