package dev.mote;

/** The engine or device that was asked for is missing, or it failed. */
public final class EngineException extends MoteException {
    private static final long serialVersionUID = 1;

    /** Makes one with a message for the user. */
    public EngineException(String message) {
        super(message, null);
    }

    /** Makes one with a message for the user, and the failure behind it. */
    public EngineException(String message, Throwable cause) {
        super(message, cause);
    }
}
