package dev.mote.cli;

import dev.mote.Estimate;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** What is shown of each state and report: its mean, its sd, and some quantiles. */
record Statistics(List<String> quantities, double[] probabilities) {
    /** Such as mean, sd, q2.5 and q95. */
    List<String> names() {
        List<String> names = new ArrayList<>(List.of("mean", "sd"));
        for (double probability : probabilities) {
            names.add("q"
                    + BigDecimal.valueOf(probability)
                            .movePointRight(2)
                            .stripTrailingZeros()
                            .toPlainString());
        }
        return names;
    }

    /** In the order of the names. */
    double[] values(Estimate estimate, String quantity) {
        double[] values = new double[2 + probabilities.length];
        values[0] = estimate.mean(quantity);
        values[1] = estimate.sd(quantity);
        for (int i = 0; i < probabilities.length; i++) {
            values[2 + i] = estimate.quantile(quantity, probabilities[i]);
        }
        return values;
    }
}
