package dev.mote.engine.simd;

/** Finds the incubating vector module. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** Whether the Vector API can be used. Asking is what loads it. */
    static final boolean PRESENT = ModuleLayer.boot().findModule(NAME).isPresent() || load();

    private VectorModule() {}

    /**
     * Loads the module the way the JVM loads its own agents. That needs {@code --add-exports
     * java.base/jdk.internal.module=ALL-UNNAMED}, which the launcher gives in place of {@code --add-modules}: the latter
     * prints a warning that cannot be turned off, and slows start-up.
     */
    private static boolean load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
