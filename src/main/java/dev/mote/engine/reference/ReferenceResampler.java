package dev.mote.engine.reference;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.CdfInterval;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.program.Interpreter;
import dev.mote.program.TileLayout;
import java.util.Arrays;

/** Finds ancestors as {@link ResamplingRequest} defines them, in one walk along the particles. */
final class ReferenceResampler {
    private final TileLayout layout;
    private final Interpreter uniforms = new Interpreter(ResamplingRequest.UNIFORMS.program(Precision.FLOAT32));
    private final Interpreter spacings = new Interpreter(Spacings.GENERATOR.program(Precision.FLOAT32));

    ReferenceResampler(TileLayout layout) {
        this.layout = layout;
    }

    /** Where each particle's interval of the cumulative weights ends. */
    long[] ends(WeightNode root) {
        long[] ends = new long[layout.particles()];
        findEnds(root, 0, (long) ends.length << CdfInterval.STRATUM_BITS, 0, ends);
        for (int i = 1; i < ends.length; i++) {
            ends[i] = Math.max(ends[i], ends[i - 1]);
        }
        return ends;
    }

    int[] ancestors(WeightNode root, ResamplingRequest request, int stream) {
        long[] ends = ends(root);
        return Spacings.areUsedBy(request.scheme())
                ? bySpacings(ends, request, stream)
                : byStrata(ends, request, stream);
    }

    private int[] byStrata(long[] ends, ResamplingRequest request, int stream) {
        int[] ancestors = new int[ends.length];
        int particle = 0;
        long uniform = 0;
        for (int stratum = 0; stratum < ancestors.length; stratum++) {
            if (stratum == 0 || request.scheme() == Resampling.STRATIFIED) {
                uniform = draw(uniforms, request, stream, layout.quadOf(stratum), layout.memberOf(stratum));
            }
            while (ends[particle] <= ((long) stratum << CdfInterval.STRATUM_BITS) + uniform) {
                particle++;
            }
            ancestors[stratum] = particle;
        }
        return ancestors;
    }

    private int[] bySpacings(long[] ends, ResamplingRequest request, int stream) {
        int[] floors = new int[ends.length];
        long start = 0;
        for (int i = 0; i < ends.length; i++) {

            floors[i] =
                    request.scheme() == Resampling.RESIDUAL ? (int) ((ends[i] - start) >> CdfInterval.STRATUM_BITS) : 0;
            start = ends[i];
        }
        long[] draws = new long[ends.length - Arrays.stream(floors).sum()];
        long sum = 0;
        for (int k = 0; k < draws.length; k++) {
            sum += draw(spacings, request, stream, layout.quadOf(k), layout.memberOf(k));
            draws[k] = sum;
        }
        CdfInterval axis =
                Spacings.axis(sum + draw(spacings, request, stream, Spacings.CLOSING_BLOCK, 0), draws.length);

        int[] ancestors = new int[ends.length];
        int floorsSoFar = 0;
        int drawsSoFar = 0;
        for (int i = 0; i < ends.length; i++) {
            int first = floorsSoFar + drawsSoFar;
            floorsSoFar += floors[i];
            long limit = Spacings.rescale(axis, ends[i] - ((long) floorsSoFar << CdfInterval.STRATUM_BITS));
            while (drawsSoFar < draws.length && draws[drawsSoFar] <= limit) {
                drawsSoFar++;
            }
            Arrays.fill(ancestors, first, floorsSoFar + drawsSoFar, i);
        }
        return ancestors;
    }

    /** Finds where the interval of each particle under a tile ends. Under an empty interval, the ends stay 0. */
    private static void findEnds(WeightNode tile, long start, long end, int index, long[] ends) {
        if (start == end) {
            return;
        }
        int[] cdf = tile.cdf();
        CdfInterval interval = CdfInterval.of(start, end, cdf[cdf.length - 1]);
        for (int i = 0; i < cdf.length; i++) {
            int member = index * TileLayout.TILE + i;
            if (tile.tiles().isEmpty()) {
                ends[member] = interval.position(cdf[i]);
            } else {
                long memberStart = i == 0 ? start : interval.position(cdf[i - 1]);
                findEnds(tile.tiles().get(i), memberStart, interval.position(cdf[i]), member, ends);
            }
        }
    }

    private static long draw(Interpreter generator, ResamplingRequest request, int stream, int quad, int member) {
        generator.set(0, quad);
        generator.set(1, stream);
        int[] words = request.words();
        for (int i = 0; i < words.length; i++) {
            generator.set(2 + i, Integer.toUnsignedLong(words[i]));
        }
        generator.run();
        return generator.get(member);
    }
}
