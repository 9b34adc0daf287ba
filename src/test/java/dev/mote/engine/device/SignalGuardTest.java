package dev.mote.engine.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.Data;
import dev.mote.Device;
import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Jvm;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.filter.TestJobs;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A driver must not keep the signals that Java runs on. */
@DisabledOnOs(OS.WINDOWS)
@SuppressWarnings("restricted")
class SignalGuardTest {
    /** Java handles this one, and no test raises it in this process. */
    private static final int SIGXFSZ = 25;

    private static final Linker LINKER = Linker.nativeLinker();

    /** Any harmless function will do for a driver's handler. */
    private static final long FOREIGN =
            LINKER.defaultLookup().findOrThrow("getpid").address();

    private final MemorySegment javas = action();

    @AfterEach
    void giveItBack() {
        sigaction(javas, MemorySegment.NULL);
    }

    @ParameterizedTest
    @EnumSource(names = {"OPENCL", "TORNADO"})
    @Tag("long")
    void javaKeepsWorkingBesideADriver(EngineKind engine, @TempDir Path emptyCache) {
        Jvm run = Jvm.run(
                Jvm.ownOptions(),
                Map.of("POCL_CACHE_DIR", emptyCache.toString()),
                Host.class.getName(),
                Installed.require(engine).name());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out().lines())
                .containsExactly("ArithmeticException", Double.toString(Host.filter(EngineKind.REFERENCE)));
    }

    @Test
    void aHandlerComesBackWhileTheCallIsStillRunning() {
        MemorySegment during = SignalGuard.keptDuring(() -> {
            install(FOREIGN);
            for (int look = 0; look < 10_000 && handler(action()) == FOREIGN; look++) {
                LockSupport.parkNanos(1_000_000);
            }
            return action();
        });
        assertThat(handler(during)).isEqualTo(handler(javas));
    }

    @Test
    void aHandlerComesBackAfterAFailure() {
        assertThatThrownBy(() -> SignalGuard.keptDuring(() -> {
                    install(FOREIGN);
                    throw new IllegalStateException("no driver");
                }))
                .hasMessage("no driver");
        assertThat(handler(action())).isEqualTo(handler(javas));
    }

    /** The command line does so after a first Ctrl-C. */
    @Test
    void aProgramMayGiveASignalUpMeanwhile() {
        SignalGuard.keptDuring(() -> install(0));
        assertThat(handler(action())).isZero();
    }

    @Test
    void aSignalThatNothingHandledMayBeTaken() {
        install(0);
        SignalGuard.keptDuring(() -> install(FOREIGN));
        assertThat(handler(action())).isEqualTo(FOREIGN);
    }

    private static int install(long handler) {
        MemorySegment changed = action();
        changed.set(ValueLayout.JAVA_LONG, 0, handler);
        return sigaction(changed, MemorySegment.NULL);
    }

    private static long handler(MemorySegment action) {
        return action.get(ValueLayout.JAVA_LONG, 0);
    }

    private static MemorySegment action() {
        MemorySegment action = Arena.ofAuto().allocate(ValueLayout.JAVA_LONG, 32);
        assertThat(sigaction(MemorySegment.NULL, action)).isZero();
        return action;
    }

    private static int sigaction(MemorySegment next, MemorySegment last) {
        FunctionDescriptor shape = FunctionDescriptor.of(
                ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.ADDRESS);
        try {
            return (int) LINKER.downcallHandle(LINKER.defaultLookup().findOrThrow("sigaction"), shape)
                    .invokeExact(SIGXFSZ, next, last);
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    /** A user's program. Java finds a division by zero through SIGFPE, and a full stack through SIGSEGV. */
    static final class Host {
        private Host() {}

        public static void main(String[] arguments) {
            Device.list();
            try {
                System.out.println(7 / (arguments.length - 1));
            } catch (ArithmeticException e) {
                System.out.println(e.getClass().getSimpleName());
            }
            Thread.ofPlatform().daemon().stackSize(1 << 18).start(() -> {
                while (true) {
                    try {
                        descend();
                    } catch (StackOverflowError _) {
                        LockSupport.parkNanos(2_000_000);
                    }
                }
            });
            System.out.println(filter(EngineKind.valueOf(arguments[0])));
        }

        static double filter(EngineKind engine) {
            return ParticleFilter.of(Model.parse(TestJobs.VOLATILITY))
                    .engine(engine)
                    .particles(100)
                    .seed(1)
                    .run(Data.of("y", 0.4, -1.1, 0.7))
                    .logLikelihood();
        }

        private static int descend() {
            return descend() + 1;
        }
    }
}
