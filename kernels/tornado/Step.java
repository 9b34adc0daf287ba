// One pass of a model over the particles: it gathers each from its ancestor, draws its move, and scores it.
//
// Reads:  the pass's uniforms (words in `orders`, reals in `values`), each filter's last top at the start of `values`,
//         and each particle's ancestor or log-weight, and its columns.
// Writes: each particle's log-weight and columns. A row's later passes work in place.
// Launch shape: one work-item for each quad of each filter. The padding of a last tile is moved too, and never read.
//
// Programs.drawNoise and Programs.move are generated from the model.

public final class Step {
    public static final Task7<KernelContext, LongArray, RealArray, RealArray, IntArray, RealArray, Integer> CODE =
            Step::stepParticles;

    public static void stepParticles(KernelContext context, LongArray orders, RealArray powers, RealArray values,
            IntArray ancestors, RealArray particles, int number) {
        int item = context.globalIdx;
        real[] noise = new real[4 * Programs.NOISE + 1];
        int length = Order.ofLevel(orders, 0, Orders.LENGTH);
        int quarter = length >> 2;
        int quads = Order.ofLevel(orders, 0, Orders.TILES) * quarter;
        int filter = Math.min(item / quads, Order.of(orders, Orders.FILTERS) - 1);
        int quad = item - filter * quads;
        int decision = Order.decision(orders, filter);
        int runs = (Order.of(orders, Orders.STEP) == number ? 1 : 0)
                & (decision != Orders.HALT ? 1 : 0)
                & (quad < quads ? 1 : 0);
        int uniforms = Order.of(orders, Orders.FILTERS) + filter * Order.of(orders, Orders.UNIFORM_SPACING);
        int resampled = decision == Orders.RESAMPLE ? 1 : 0;
        int first = 4 * quads * filter;
        int place = quad & (quarter - 1);
        int before = Order.of(orders, Orders.BEFORE);
        int after = Order.of(orders, Orders.AFTER);
        int stride = Order.of(orders, Orders.SLOTS);
        real top = values.get(filter);

        int stream = Order.stream(orders, filter);
        Programs.drawNoise(powers, orders, values, uniforms, stream, quad, noise);
        for (int member = 0; member < 4 * runs; member++) {
            int index = 4 * (quad - place) + place + member * quarter;
            int slot = first + index;
            int source = slot;
            real logWeight = 0;
            if (resampled != 0) {
                source = first + ancestors.get(slot);
            } else {
                real own = particles.get(slot) - top;
                logWeight = decision == Orders.START ? 0 : own;
            }
            Programs.move(powers, orders, values, uniforms, stream, index, logWeight, noise, member, particles, slot,
                    before + source, after + slot, stride);
        }
    }
}
