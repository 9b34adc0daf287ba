package dev.mote.data;

import java.util.ArrayList;
import java.util.List;

/** Watches the rows' times go by, in constant memory, so as to continue them. */
final class Rhythm {
    private final NumberRhythm numbers = new NumberRhythm();
    private final DateRhythm dates = new DateRhythm();
    private long rows;

    /** The rows after one that is numbered {@code last}. */
    static Following counted(long last, int count) {
        List<Row> next = new ArrayList<>();
        for (long number = last + 1; number <= last + count; number++) {
            next.add(Following.row(Long.toString(number), (double) number));
        }
        return new Following(List.copyOf(next), "");
    }

    void add(Row row, TimeScale scale) {
        rows++;
        switch (scale) {
            case TimeScale.Numeric _ -> numbers.add(row);
            case TimeScale.Days days -> dates.add(row.label(), days.order());
        }
    }

    Following following(int count, TimeScale scale) {
        if (rows < 2) {
            return Following.none("One row does not show the step between times.");
        }
        return switch (scale) {
            case TimeScale.Numeric numeric -> numbers.following(count, numeric);
            case TimeScale.Days days -> dates.following(count, days);
        };
    }

    static String uneven(String label, String previous) {
        return "The times do not advance evenly: " + Text.quote(label) + " follows " + Text.quote(previous) + ".";
    }
}
