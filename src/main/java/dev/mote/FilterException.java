package dev.mote;

/** The run cannot go on: the model met a NaN or an invalid argument, or every particle has zero weight. */
public final class FilterException extends MoteException {
    private static final long serialVersionUID = 1;

    /** Makes one with a message for the user. */
    public FilterException(String message) {
        super(message, null);
    }
}
