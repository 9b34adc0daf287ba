package dev.mote;

/** The model, the data or an option is wrong, or a file cannot be read or written. */
public final class InputException extends MoteException {
    private static final long serialVersionUID = 1;

    /** Makes one with a message for the user. */
    public InputException(String message) {
        super(message, null);
    }

    /** Makes one with a message for the user, and the failure behind it. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
