package dev.mote.math;

import dev.mote.program.KernelBuilder;
import dev.mote.program.Real;
import dev.mote.program.Word;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Hands out a kernel's random numbers. Each is a function of the seed, the filter, the row, the pass, the particle and
 * the place in the kernel, and of nothing that an engine chooses.
 */
public final class Draws {
    /**
     * The first few values come from blocks that a quad of particles shares, so that a small model wastes no word. A
     * GPU holds shared values in registers, so later ones come from a particle's own blocks, four at a time.
     */
    private static final int MOST_SHARED = 4;

    private final KernelBuilder kernel;
    private final List<Word> key;
    private final Word row;
    private final Map<Noise, Deque<Real>> spare = new EnumMap<>(Noise.class);
    private int shared;
    private int sites;

    /** Declares the prologue's next four inputs: the seed's low and high halves, the pass and the row. */
    public Draws(KernelBuilder kernel) {
        this.kernel = kernel;
        this.key = List.of(kernel.hostWord(), kernel.hostWord(), kernel.filter(), kernel.hostWord());
        this.row = kernel.hostWord();
    }

    public Real next(Noise noise) {
        if (shared < MOST_SHARED) {
            shared++;
            return kernel.share(fourOf(noise));
        }
        Deque<Real> values = spare.computeIfAbsent(noise, _ -> new ArrayDeque<>());
        if (values.isEmpty()) {
            values.addAll(fourOf(noise));
        }
        return values.removeFirst();
    }

    /** A stream that nothing else in the kernel uses. */
    RandomStream stream() {
        return new RandomStream(key, kernel.index(), row, kernel.graph().word(sites++));
    }

    private List<Real> fourOf(Noise noise) {
        return noise.from(stream().block(kernel.graph().word(0)));
    }
}
