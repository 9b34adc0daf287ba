// Reads the host's orders, whose places are named in Orders. It writes nothing.
//
// All that varies is in there, since TornadoVM compiles a scalar argument into the kernel.

final class Order {
    static int of(LongArray orders, int place) {
        return (int) orders.get(place);
    }

    static int ofLevel(LongArray orders, int level, int field) {
        return of(orders, Orders.LEVELS + level * Orders.LEVEL_FIELDS + field);
    }

    static int stream(LongArray orders, int filter) {
        int period = of(orders, Orders.PERIOD);
        return of(orders, Orders.FIRST_STREAM) + filter - filter / period * period;
    }

    static int decision(LongArray orders, int filter) {
        return of(orders, Orders.DECISIONS + filter);
    }
}
