package dev.mote;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What became of one series of a {@link Panel}. It is immutable.
 *
 * @param <T> the kind of result
 */
public final class Outcome<T> {
    private final String series;
    private final @Nullable T result;
    private final @Nullable MoteException failure;

    Outcome(String series, @Nullable T result, @Nullable MoteException failure) {
        this.series = series;
        this.result = result;
        this.failure = failure;
    }

    /** Returns the series' name, as it stands in the data. */
    public String series() {
        return series;
    }

    /** Returns why it failed, if it did. */
    public Optional<MoteException> failure() {
        return Optional.ofNullable(failure);
    }

    /**
     * Returns its result.
     *
     * @throws MoteException its {@link #failure}, if it has one
     */
    public T result() {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(result);
    }
}
