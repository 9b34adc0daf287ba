package dev.mote.data;

import dev.mote.DataFormat.DateOrder;
import dev.mote.DataFormat.Decimal;

/** How the cells of a time column become numbers. */
sealed interface TimeScale {
    /** The cell's time, or NaN if it has none. */
    double time(String cell);

    Origin origin();

    record Numeric(Decimal decimal) implements TimeScale {
        @Override
        public Origin origin() {
            return Origin.NUMBERS;
        }

        @Override
        public double time(String cell) {
            return Numbers.parse(cell, decimal);
        }
    }

    record Days(DateOrder order, Origin origin) implements TimeScale {
        @Override
        public double time(String cell) {
            Moment moment = Dates.parse(cell, order);
            return moment == null ? Double.NaN : origin.daysTo(moment);
        }
    }
}
