// Stratified and systematic resampling, in the filters where it is due.
//
// Reads:  the tiles' spans, and the prefix sums of the particles' shares.
// Writes: the ancestor of each offspring. The padding of a last tile gets valid ones too.
// Launch shape: one work-item for each quad of offspring of each filter. Each searches alone, so all have the same
//         work, even when one particle holds all the weight.
//
// Offspring j descends from the particle that covers the point j 2^20 + u. Programs.uniforms is generated from the
// generator's program.

public final class Strata {
    public static final Task5<KernelContext, LongArray, IntArray, LongArray, IntArray> CODE = Strata::resample;

    public static void resample(KernelContext context, LongArray orders, IntArray shares, LongArray spans,
            IntArray ancestors) {
        int item = context.globalIdx;
        int[] uniforms = new int[4];
        int quarter = Order.ofLevel(orders, 0, Orders.LENGTH) >> 2;
        int quads = Order.ofLevel(orders, 0, Orders.TILES) * quarter;
        int filter = Math.min(item / quads, Order.of(orders, Orders.FILTERS) - 1);
        int quad = item - filter * quads;
        int runs = (Order.of(orders, Orders.SOURCE) == Orders.BY_STRATA ? 1 : 0)
                & (Order.decision(orders, filter) == Orders.RESAMPLE ? 1 : 0)
                & (quad < quads ? 1 : 0);
        int place = quad & (quarter - 1);
        int last = Order.ofLevel(orders, 0, Orders.MEMBERS) - 1;
        // In systematic resampling, every stratum takes the uniform of stratum 0.
        int own = Order.of(orders, Orders.SYSTEMATIC) - 1;

        Programs.uniforms(orders, quad & own, Order.stream(orders, filter), uniforms);
        for (int member = 0; member < 4 * runs; member++) {
            int stratum = 4 * (quad - place) + place + member * quarter;
            long point = ((long) Math.min(stratum, last) << Span.STRATUM_BITS) + uniforms[member & own];
            ancestors.set(4 * quads * filter + stratum, Line.locate(orders, shares, spans, filter, point));
        }
    }
}
