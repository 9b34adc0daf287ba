// Puts some of the host's values among the particles. TornadoVM sends a buffer either once or before every run, so
// they come through a small one, a part at a time.
//
// Reads:  the part.
// Writes: Orders.LOADED values of `particles`, from Orders.AFTER on.
// Launch shape: one work-item for each place in the part.

public final class Load {
    public static final Task4<KernelContext, LongArray, RealArray, RealArray> CODE = Load::loadPart;

    public static void loadPart(KernelContext context, LongArray orders, RealArray part, RealArray particles) {
        int item = context.globalIdx;
        if (item < Order.of(orders, Orders.LOADED)) {
            particles.set(Order.of(orders, Orders.AFTER) + item, part.get(item));
        }
    }
}
