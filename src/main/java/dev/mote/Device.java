package dev.mote;

import java.util.List;
import java.util.OptionalInt;

/** Something that an engine can run on, or the lack of it. */
public final class Device {
    private final EngineKind engine;
    private final OptionalInt number;
    private final String description;

    Device(EngineKind engine, OptionalInt number, String description) {
        this.engine = engine;
        this.number = number;
        this.description = description;
    }

    /** Returns this machine's devices, and an entry for each engine that has none. */
    public static List<Device> list() {
        return Engines.devices(EngineKind.AUTO);
    }

    /** Returns the engine that uses it. */
    public EngineKind engine() {
        return engine;
    }

    /** Returns its number within its engine, for {@link ParticleFilter#device}. It is empty if there is no device. */
    public OptionalInt number() {
        return number;
    }

    /** Returns its name and limits in words, or if there is no device, how to get one. */
    public String description() {
        return description;
    }
}
