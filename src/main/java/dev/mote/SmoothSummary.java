package dev.mote;

/** How a smoother ran. It is immutable. */
public sealed class SmoothSummary permits SmoothResult {
    private final Smoothing method;
    private final FilterSummary filter;
    private final double lowestEss;

    SmoothSummary(Smoothing method, FilterSummary filter, double lowestEss) {
        this.method = method;
        this.filter = filter;
        this.lowestEss = lowestEss;
    }

    /** Returns the method, whether it was set or chosen. */
    public final Smoothing method() {
        return method;
    }

    /** Returns the forward filter's summary, whose notes and seconds include the smoother's. */
    public final FilterSummary filter() {
        return filter;
    }

    /** Returns the lowest {@link SmoothedRow#ess} of any row. */
    public final double lowestEss() {
        return lowestEss;
    }
}
