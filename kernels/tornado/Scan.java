// Sums over one tile, whose members are dealt out to the work-items of a work-group in turn.
//
// Reads and writes: the first `each` of a work-item's own values. That number and the group's size are powers of two.
// Launch shape: all work-items of a work-group call each method together.
//
// Each method has its own local memory, since TornadoVM misreads a local array that is handed to a method. Each works
// in stages: some workers take a part each, and then one joins the parts. So no barrier stands in a loop, which can
// cost an OpenCL compiler half a minute.

final class Scan {
    private static final int MOST_WORKERS = 16;

    /** Adds the upper half of the members to the lower until one is left. It uses them up. */
    static real sum(KernelContext context, int item, int group, real[] own, int each) {
        return fold(context, item, group, own, each, false);
    }

    /** The largest of the members, of which none is NaN. It uses them up. */
    static real largest(KernelContext context, int item, int group, real[] own, int each) {
        return fold(context, item, group, own, each, true);
    }

    /** A work-efficient prefix sum, in place. */
    static void prefixSum(KernelContext context, int item, int group, int[] own, int each) {
        int[] running = context.allocateIntLocalArray(Layout.TILE);
        int length = group * each;
        int part = length >> Integer.bitCount(Math.min(group, 2 * MOST_WORKERS) - 1);
        int first = item * part;
        int end = Math.min(first + part, length);
        for (int k = 0; k < each; k++) {
            running[item + k * group] = own[k];
        }
        context.localBarrier();
        for (int i = first + 1; i < end; i++) {
            running[i] += running[i - 1];
        }
        context.localBarrier();
        for (int last = 2 * part - 1 + item * length; last < length; last += part) {
            running[last] += running[last - part];
        }
        context.localBarrier();
        for (int i = Math.max(first, part); i < end - 1; i++) {
            running[i] += running[first - 1];
        }
        context.localBarrier();
        for (int k = 0; k < each; k++) {
            own[k] = running[item + k * group];
        }
    }

    private static real fold(KernelContext context, int item, int group, real[] own, int each, boolean maximum) {
        real[] shared = context.allocateRealLocalArray(Programs.LARGEST_GROUP);
        int workers = Math.min(group, MOST_WORKERS);
        for (int half = each >> 1; half > 0; half >>= 1) {
            for (int k = 0; k < half; k++) {
                own[k] = join(maximum, own[k], own[k + half]);
            }
        }
        shared[item] = own[0];
        context.localBarrier();
        // A worker takes the places that are equal to its own modulo the workers, and so meets no other.
        for (int half = group >> 1; half >= workers; half >>= 1) {
            for (int i = item + (item < workers ? 0 : Layout.TILE); i < half; i += workers) {
                shared[i] = join(maximum, shared[i], shared[i + half]);
            }
        }
        context.localBarrier();
        for (int half = workers >> 1; half > 0; half >>= 1) {
            for (int i = item * Layout.TILE; i < half; i++) {
                shared[i] = join(maximum, shared[i], shared[i + half]);
            }
        }
        context.localBarrier();
        real result = shared[0];
        context.localBarrier();
        return result;
    }

    private static real join(boolean maximum, real a, real b) {
        return maximum ? Exact.select(Exact.less(a, b), b, a) : a + b;
    }
}
