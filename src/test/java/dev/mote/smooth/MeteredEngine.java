package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Workspace;
import dev.mote.program.Kernel;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** An engine whose arrays pose as those of a device with so much memory. It counts what goes to and from the host. */
final class MeteredEngine {
    final Engine engine;
    /** Those of arrays, and of any particles that are read from a cloud. */
    long bytesMoved;

    private final long memory;
    private long held;

    MeteredEngine(Engine real, long memory) {
        this.memory = memory;
        engine = proxy(
                Engine.class,
                real,
                result -> result instanceof Cloud cloud ? metered(cloud, new Metered(cloud.workspace())) : result);
    }

    private Cloud metered(Cloud cloud, Workspace workspace) {
        return proxy(Cloud.class, cloud, result -> {
            bytesMoved += result instanceof double[] values ? (long) values.length * Double.BYTES : 0;
            return result instanceof Workspace ? workspace : result;
        });
    }

    private static <T> T proxy(Class<T> type, T real, UnaryOperator<Object> onResult) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (_, method, arguments) -> {
                    try {
                        return onResult.apply(method.invoke(real, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    private static long bytes(ArrayStorage array) {
        return (array.type() == Type.F64 || array.type() == Type.I64 ? 8L : 4L) * array.columns() * array.length();
    }

    private final class Metered implements Workspace {
        private final Workspace real;

        Metered(Workspace real) {
            this.real = real;
        }

        @Override
        public Type real() {
            return real.real();
        }

        @Override
        public ArrayStorage allocate(Type type, int columns, int length) {
            return hold(real.allocate(type, columns, length));
        }

        @Override
        public void free(EngineArray array) {
            held -= bytes(array.storage());
            real.free(array);
        }

        @Override
        public OptionalLong deviceBytesFree() {
            return OptionalLong.of(memory - held);
        }

        @Override
        public void write(EngineArray array, HostArray values) {
            bytesMoved += bytes(values);
            real.write(array, values);
        }

        @Override
        public Supplier<HostArray> read(EngineArray array) {
            bytesMoved += bytes(array.storage());
            return real.read(array);
        }

        @Override
        public void run(ArrayLaunch launch) {
            real.run(launch);
        }

        @Override
        public void prefixSums(Integers values) {
            real.prefixSums(values);
        }

        @Override
        public Reals select(Reals values, Integers cumulative, long[] ranks) {
            return new Reals(hold(real.select(values, cumulative, ranks).storage()));
        }

        @Override
        public Cloud open(BatchShape shape, List<Kernel> kernels) {
            return metered(real.open(shape, kernels), this);
        }

        private ArrayStorage hold(ArrayStorage array) {
            held += bytes(array);
            assertThat(held).as("the device's memory in use").isLessThanOrEqualTo(memory);
            return array;
        }
    }
}
