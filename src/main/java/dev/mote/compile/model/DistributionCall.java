package dev.mote.compile.model;

import dev.mote.math.Distribution;
import dev.mote.program.Real;
import java.util.List;

/** A distribution as a model calls it, with its arguments and its text for messages.
 *
 * @param lengths the shape of its values, which is empty for one number
 */
public record DistributionCall(
        Distribution distribution, MessageTemplate message, List<Real> arguments, List<Integer> lengths) {
    DistributionCall(Distribution distribution, MessageTemplate message, List<Real> arguments) {
        this(distribution, message, arguments, distribution.length() == 0 ? List.of() : List.of(distribution.length()));
    }
}
