package dev.mote.data;

import dev.mote.DataFormat.DateOrder;
import dev.mote.DataFormat.Decimal;

/** How the cells of a time column become numbers. */
sealed interface TimeScale {
    /** The cell's time, or NaN if it has none. */
    double time(String cell);

    record Numeric(Decimal decimal) implements TimeScale {
        @Override
        public double time(String cell) {
            return Numbers.parse(cell, decimal);
        }
    }

    record Days(DateOrder order, Moment origin) implements TimeScale {
        @Override
        public double time(String cell) {
            Moment moment = Dates.parse(cell, order);
            return moment == null ? Double.NaN : moment.daysSince(origin);
        }
    }
}
