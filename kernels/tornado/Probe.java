// Runs the self-test's program.
//
// Reads:  nothing but the powers of two.
// Writes: Programs.RESULTS reals for each work-item.
// Launch shape: any.

public final class Probe {
    public static final Task3<KernelContext, RealArray, RealArray> CODE = Probe::probe;

    public static void probe(KernelContext context, RealArray powers, RealArray results) {
        int item = context.globalIdx;
        Programs.probe(powers, item, results, item * Programs.RESULTS);
    }
}
