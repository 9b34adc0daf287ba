package dev.mote;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value, or the failure that came in its place. A cluster would try a task that throws again, and bury its message. */
record Attempt<T extends Serializable>(
        @Nullable T value, @Nullable MoteException failure) implements Serializable {
    static <T extends Serializable> Attempt<T> of(Supplier<T> work) {
        try {
            return new Attempt<>(work.get(), null);
        } catch (MoteException e) {
            return new Attempt<>(null, e);
        }
    }

    /** The value of what a task returned. */
    static <T> T open(Serializable attempt, Class<T> kind) {
        return kind.cast(((Attempt<?>) attempt).get());
    }

    T get() {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(value);
    }
}
