package dev.mote.engine;

import dev.mote.EngineKind;
import dev.mote.Installed;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.opentest4j.TestAbortedException;

/** Skips a property without TornadoVM. One that aborted each of its tries would fail as exhausted. */
final class NeedsTornado implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
        try {
            Installed.require(EngineKind.TORNADO);
            return SkipResult.doNotSkip();
        } catch (TestAbortedException e) {
            return SkipResult.skip(e.getMessage());
        }
    }
}
