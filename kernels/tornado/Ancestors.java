// Multinomial and residual resampling, 4 of 4: offspring j descends from the first particle whose count is above j.
//
// Reads:  the offspring up to and including each particle.
// Writes: the ancestor of each offspring. The padding of a last tile gets valid ones too.
// Launch shape: one work-item for each slot of each filter.

public final class Ancestors {
    public static final Task4<KernelContext, LongArray, IntArray, IntArray> CODE = Ancestors::findAncestors;

    public static void findAncestors(KernelContext context, LongArray orders, IntArray counts, IntArray ancestors) {
        int slot = context.globalIdx;
        int particles = Order.ofLevel(orders, 0, Orders.MEMBERS);
        int padded = Order.ofLevel(orders, 0, Orders.TILES) * Order.ofLevel(orders, 0, Orders.LENGTH);
        int filter = slot / padded;
        int first = filter * padded;
        if (Picks.areDue(orders, filter) != 0) {
            ancestors.set(slot, Picks.atMost(counts, first, particles, Math.min(slot - first, particles - 1)));
        }
    }
}
