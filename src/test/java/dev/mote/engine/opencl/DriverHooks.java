package dev.mote.engine.opencl;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The faults that tests put into a device. */
public final class DriverHooks {
    private DriverHooks() {}

    /** Changes the kernels' text. */
    public static DriverHook replacing(String right, String wrong) {
        return new DriverHook() {
            @Override
            public String source(String text) {
                return text.replace(right, wrong);
            }
        };
    }

    /** Reports an error for each call of one kind after so many. */
    public static DriverHook failing(DriverHook.Call kind, int after, int error) {
        AtomicInteger calls = new AtomicInteger();
        return new DriverHook() {
            @Override
            public int status(Call call, int status) {
                return call == kind && calls.incrementAndGet() > after ? error : status;
            }
        };
    }

    /** Adds each call to a list. */
    public static DriverHook listing(List<DriverHook.Call> calls) {
        return new DriverHook() {
            @Override
            public int status(Call call, int status) {
                calls.add(call);
                return status;
            }
        };
    }
}
