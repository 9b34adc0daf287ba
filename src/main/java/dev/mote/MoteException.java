package dev.mote;

import org.jspecify.annotations.Nullable;

/** A failure that is no bug in Mote. The message names the place and the cause, and is fit to show to a user. */
public abstract sealed class MoteException extends RuntimeException
        permits InputException, FilterException, EngineException {
    private static final long serialVersionUID = 1;

    MoteException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
