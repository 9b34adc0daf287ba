package dev.mote.engine;

/**
 * Which random numbers the filters of a batch draw. They take consecutive streams from a first one, and start again after
 * a period. So a filter can have the same stream in any batch.
 */
public record Streams(int first, int period) {
    /** Each filter has the stream of its own number. */
    public static final Streams OWN = from(0);

    public static Streams from(int first) {
        return new Streams(first, Integer.MAX_VALUE);
    }

    public int of(int filter) {
        return first + filter % period;
    }
}
