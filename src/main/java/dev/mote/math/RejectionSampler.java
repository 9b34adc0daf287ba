package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Value;
import dev.mote.program.Word;
import java.util.List;
import java.util.function.Function;

/** A rejection sampler: an attempt that gives a draw or NaN, and the bounded loop that tries again. */
final class RejectionSampler {
    /** Each sampler here accepts over 65% of its attempts, so this many fail less than once in 10^29 draws. */
    private static final int MAX_RETRIES = 64;

    private final Routine attempt;
    private final Routine firstAttempt;
    private final Routine retry;

    /** An attempt takes a number of real arguments, and then one or two random values. */
    RejectionSampler(String name, int arguments, List<Noise> noise, Function<Routine.Parameters, Real> definition) {
        attempt = Routine.real(name + "_attempt", definition);
        firstAttempt = Routine.branch(name + "_first", inputs -> run(inputs.reals(arguments + noise.size())));
        retry = new Routine(name + "_retry", inputs -> {
            Word iteration = inputs.word();
            inputs.real();
            List<Real> values = inputs.reals(arguments);
            List<Word> block = RandomStream.declare(inputs).block(iteration);
            for (int i = 0; i < noise.size(); i++) {
                values.add(noise.get(i).from(block.subList(2 * i, 2 * i + 2)).getFirst());
            }
            Real draw = run(values);
            return List.of(draw.isNumber().not(), draw);
        });
    }

    /** A draw where it is wanted, given the first attempt's noise. It is NaN if every attempt fails. */
    Real draw(Bool wanted, Real otherwise, List<Real> arguments, List<Real> noise, Draws draws) {
        List<Real> first = Lists.concat(arguments, noise);
        Real draw = wanted.isAlways(true) ? run(first) : firstAttempt.when(wanted, otherwise, first);
        List<Value> again =
                Lists.concat(List.of(draw), arguments, draws.stream().words());
        return retry.repeat(wanted.and(draw.isNumber().not()), MAX_RETRIES, again);
    }

    /** From the arguments and the noise to a draw or NaN. */
    Routine attempt() {
        return attempt;
    }

    private Real run(List<Real> values) {
        return (Real) attempt.call(values).getFirst();
    }
}
