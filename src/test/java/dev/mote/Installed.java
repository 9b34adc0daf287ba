package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Assumptions;

/** What the tests need from the machine. A test that lacks it is skipped and says so, but in CI it fails.
 * TornadoVM is the exception: its tests fail if TORNADOVM_HOME is set and it is missing, and are otherwise skipped. */
public final class Installed {
    private static final Set<EngineKind> ANNOUNCED = ConcurrentHashMap.newKeySet();

    private Installed() {}

    /** Returns the engine, or ends the test if it has no device. */
    public static EngineKind require(EngineKind engine) {
        for (Device device : Device.list()) {
            if (device.engine() == engine && device.number().isEmpty()) {
                boolean isNeeded = engine == EngineKind.TORNADO
                        ? !System.getenv().getOrDefault("TORNADOVM_HOME", "").isEmpty()
                        : "true".equals(System.getenv("CI"));
                assertThat(isNeeded).as(device.description()).isFalse();
                if (ANNOUNCED.add(engine)) {
                    System.err.println("Skipping the " + engine + " tests. " + device.description());
                }
                Assumptions.abort(device.description());
            }
        }
        return engine;
    }

    /** A filter on an engine, with a fixed seed. */
    public static ParticleFilter filter(Model model, EngineKind engine) {
        return ParticleFilter.of(model).engine(require(engine)).seed(1);
    }
}
