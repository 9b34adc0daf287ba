package dev.mote.engine.reference;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Span;
import dev.mote.program.Interpreter;
import dev.mote.program.Layout;

/** Picks ancestors as {@link Selection} defines them, in one walk along the particles. */
final class Resampler {
    private final Layout layout;
    private final Interpreter uniforms = new Interpreter(Selection.UNIFORMS.program(Precision.FLOAT32));

    Resampler(Layout layout) {
        this.layout = layout;
    }

    int[] ancestors(Tile top, Selection selection, int filter) {
        long[] ends = new long[layout.particles()];
        layOut(top, 0, (long) ends.length << Span.STRATUM_BITS, 0, ends);
        int[] ancestors = new int[ends.length];
        int particle = 0;
        long uniform = 0;
        for (int stratum = 0; stratum < ancestors.length; stratum++) {
            if (stratum == 0 || selection.scheme() != Resampling.SYSTEMATIC) {
                uniform = uniform(selection, filter, stratum);
            }
            while (ends[particle] <= ((long) stratum << Span.STRATUM_BITS) + uniform) {
                particle++;
            }
            ancestors[stratum] = particle;
        }
        return ancestors;
    }

    /** Notes where each particle under a tile ends. One under a tile that covers nothing is left at 0. */
    private static void layOut(Tile tile, long start, long end, int index, long[] ends) {
        if (start == end) {
            return;
        }
        int[] running = tile.runningShares();
        Span span = Span.of(start, end, running[running.length - 1]);
        for (int i = 0; i < running.length; i++) {
            int member = index * Layout.TILE + i;
            if (tile.tiles().isEmpty()) {
                ends[member] = span.position(running[i]);
            } else {
                long memberStart = i == 0 ? start : span.position(running[i - 1]);
                layOut(tile.tiles().get(i), memberStart, span.position(running[i]), member, ends);
            }
        }
    }

    private long uniform(Selection selection, int filter, int stratum) {
        uniforms.set(0, layout.quadOf(stratum));
        uniforms.set(1, filter);
        int[] words = selection.words();
        for (int i = 0; i < words.length; i++) {
            uniforms.set(2 + i, Integer.toUnsignedLong(words[i]));
        }
        uniforms.run();
        return uniforms.get(layout.memberOf(stratum));
    }
}
