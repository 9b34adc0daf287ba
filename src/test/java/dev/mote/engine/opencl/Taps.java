package dev.mote.engine.opencl;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The faults that tests put into a device. */
public final class Taps {
    private Taps() {}

    /** Changes the kernels' text. */
    public static Tap replacing(String right, String wrong) {
        return new Tap() {
            @Override
            public String source(String text) {
                return text.replace(right, wrong);
            }
        };
    }

    /** Reports an error for each call of one kind after so many. */
    public static Tap failing(Tap.Call kind, int after, int error) {
        AtomicInteger calls = new AtomicInteger();
        return new Tap() {
            @Override
            public int status(Call call, int status) {
                return call == kind && calls.incrementAndGet() > after ? error : status;
            }
        };
    }

    static Tap listing(List<Tap.Call> calls) {
        return new Tap() {
            @Override
            public int status(Call call, int status) {
                calls.add(call);
                return status;
            }
        };
    }
}
