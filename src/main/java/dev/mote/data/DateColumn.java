package dev.mote.data;

import dev.mote.DataFormat.DateOrder;
import dev.mote.InputException;
import dev.mote.data.Moment.Doubt;
import dev.mote.data.Moment.Kind;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a column of dates, and settles from all of them whether the day or the month comes first. */
final class DateColumn {
    private final Table table;
    private final int column;
    private final @Nullable Origin earlier;
    private final @Nullable DateOrder given;
    private final Evidence evidence = new Evidence();

    /** Day first, unless the user gave the order. */
    private final Reading usual;

    private final Reading monthFirst = new Reading(DateOrder.MDY);
    private @Nullable Kind kind;

    /** The column as read in one order. */
    private static final class Reading {
        private final DateOrder order;
        private final Trend trend = new Trend();
        private @Nullable Moment first;
        private @Nullable Moment last;

        Reading(DateOrder order) {
            this.order = order;
        }

        void add(Cell cell, @Nullable Moment moment) {
            if (moment != null) {
                first = first == null ? moment : first;
                last = moment;
                trend.add(cell, moment.daysSince(first));
            }
        }
    }

    DateColumn(Table table, int column, @Nullable Origin earlier) {
        this.table = table;
        this.column = column;
        this.earlier = earlier;
        DateOrder chosen = table.settings().dateOrder();
        this.given = chosen == null && earlier != null ? earlier.order() : chosen;
        this.usual = new Reading(given == null ? DateOrder.DMY : given);
    }

    /** Takes the next cell, and says whether it is a date at all. */
    boolean add(Cell cell) {
        Moment one = Dates.parse(cell.text(), usual.order);
        boolean settled = given != null || (one != null && one.doubt() == Doubt.NONE);
        Moment other = settled ? one : Dates.parse(cell.text(), DateOrder.MDY);
        Moment either = one == null ? other : one;
        if (either == null && !Dates.isDate(cell.text())) {
            return false;
        }
        if (given == null && (either == null || either.doubt() == Doubt.YEAR)) {
            throw refusal(
                    cell,
                    " has no four-digit year, so its order is not certain."
                            + " Give --date-order dmy, mdy or ymd. Years 69 to 99 are then 1969 to 1999.");
        }
        if (either == null) {
            boolean inherited = table.settings().dateOrder() == null;
            throw refusal(
                    cell,
                    " is not a date in the order " + (inherited ? "of the earlier rows." : "that --date-order gives."));
        }
        if (kind != null && either.kind() != kind) {
            throw refusal(
                    cell, " is " + either.kind().description + ", but the first row has " + kind.description + ".");
        }
        kind = either.kind();
        usual.add(cell, one);
        monthFirst.add(cell, other);
        evidence.add(cell, seconds(one), seconds(other));
        Cell rival = evidence.contradiction(cell);
        if (rival != null) {
            throw refusal(
                    cell,
                    " and " + rival.quoted() + " on line " + rival.line()
                            + " have the day and the month in different orders. Correct one of them.");
        }
        return true;
    }

    private static double seconds(@Nullable Moment moment) {
        return moment == null ? Double.NaN : (double) moment.seconds();
    }

    boolean raisesDoubt(long line) {
        return evidence.raisesDoubt(line);
    }

    /** Refuses a change of order that alters a date on or above a line. The row on {@code cause} brought it about. */
    void requireAgreement(DateOrder before, DateOrder now, long line, long cause) {
        Cell doubtful = evidence.doubtfulBy(line);
        if (before != now && doubtful != null) {
            throw refusal(
                    doubtful,
                    " has been misread, since line " + cause
                            + " shows that the month comes first. Run again with --date-order mdy.");
        }
    }

    /** The scale for the cells down to a line. */
    TimeScale settle(long line, Collection<String> notes) {
        Cell doubtful = evidence.doubtfulBy(line);
        if (doubtful != null && evidence.onlyFirst() == null && evidence.onlySecond() == null) {
            // Where dates are written with points, the day comes first. Slashes and hyphens are used both ways.
            if (doubtful.text().indexOf('.', 0, 3) < 0) {
                throw refusal(
                        doubtful,
                        " could have the day or the month first, and no other date settles it."
                                + " Give --date-order dmy or --date-order mdy.");
            }
            notes.add(table.describe(doubtful, column) + " was read with the day first. --date-order settles it.");
        }
        if (kind == Kind.TIME_OF_DAY) {
            notes.add(table.name() + ": the times were read as hours and minutes of one day, and count in days.");
        }
        Reading reading = chosen();
        Moment start = Objects.requireNonNull(table.settings().reverse() ? reading.last : reading.first);
        boolean orderKnown =
                given != null || doubtful != null || evidence.onlyFirst() != null || evidence.onlySecond() != null;
        Origin origin = Origin.of(start, orderKnown ? reading.order : null);
        if (earlier != null && earlier.kind() == origin.kind()) {
            origin = new Origin(origin.kind(), earlier.seconds(), earlier.fraction(), origin.order());
        }
        return new TimeScale.Days(reading.order, origin);
    }

    Trend trend() {
        return chosen().trend;
    }

    private Reading chosen() {
        return evidence.provesSecond() ? monthFirst : usual;
    }

    private InputException refusal(Cell cell, String reason) {
        return new InputException(table.describe(cell, column) + reason);
    }
}
