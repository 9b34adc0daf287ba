package dev.mote.program.array;

import java.util.function.BiConsumer;
import java.util.function.Function;

/** One of several loops that may share a launch. Its body gets the loop and the iteration's number, which is below the count. */
public record LoopPart(String name, int count, BiConsumer<ArrayLoop, IntValue> body) {
    /** The same loop, which runs only if a condition holds that is the same in all its iterations. */
    public LoopPart onlyIf(Function<ArrayLoop, IntValue> condition) {
        return new LoopPart(name, count, (loop, i) -> loop.when(condition.apply(loop), () -> body.accept(loop, i)));
    }
}
