package dev.mote.engine.opencl;

import dev.mote.Precision;
import dev.mote.engine.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Launches the kernels of {@link Workspace#select}: two for each byte of a real, for many columns and ranks together. */
final class RadixSelection {
    static final int DIGIT_BITS = 8;
    static final int MAX_RANKS = 128;

    /** The most pairs of a column and a rank that share launches. Each has two histograms. */
    private static final int MAX_SEARCHES = 4096;

    private static final int SEARCH_BYTES = 2 * Long.BYTES;
    private static final int HISTOGRAM_BYTES = Long.BYTES << DIGIT_BITS;
    private static final int OPERATIONS = 50;

    private final CommandList commands;
    private final Precision precision;
    private final BuiltKernel weigh;
    private final BuiltKernel choose;

    /** The histograms and searches of even passes, and then of odd ones. The last pass leaves the first histograms as zeros. */
    private @Nullable Slice scratch;

    RadixSelection(CommandList commands, Precision precision) {
        this.commands = commands;
        this.precision = precision;
        weigh = kernel("weigh_digits");
        choose = kernel("choose_digits");
    }

    void select(OpenClArray values, OpenClArray cumulative, long[] ranks, OpenClArray selected) {
        List<Integer> order = IntStream.range(0, ranks.length)
                .boxed()
                .sorted(Comparator.comparingLong(place -> ranks[place]))
                .toList();
        for (int done = 0; done < ranks.length; done += MAX_RANKS) {
            int count = Math.min(MAX_RANKS, ranks.length - done);
            Payload given = new Payload(Long.BYTES, 2 * count);
            order.subList(done, done + count).forEach(place -> given.put(ranks[place], place));
            for (int first = 0; first < values.columns(); first += MAX_SEARCHES / count) {
                int columns = Math.min(MAX_SEARCHES / count, values.columns() - first);
                search(values.columns(first, columns), cumulative, count, given, selected.columns(first, columns));
            }
        }
    }

    private void search(OpenClArray values, OpenClArray cumulative, int ranks, Payload given, OpenClArray selected) {
        int searches = values.columns() * ranks;
        Slice all = scratchFor(searches);
        long half = all.bytes() / 2;
        long firstSearch = half / (HISTOGRAM_BYTES + SEARCH_BYTES) * HISTOGRAM_BYTES;
        int count = cumulative.length() - 1;
        WorkSplit split = WorkSplit.ofReduction(count, weigh);
        for (int pass = 0; pass < precision.bits() / DIGIT_BITS; pass++) {
            Slice own = all.part(pass % 2 * half, half);
            Slice next = all.part((pass + 1) % 2 * half, half);
            commands.launch(
                    weigh,
                    Math.multiplyExact(split.runs(), values.columns()),
                    (long) OPERATIONS * split.span(),
                    List.of(pass, ranks, count, split.runs(), split.span()),
                    List.of(values.slice(), (long) values.length(), cumulative.slice(), own.from(firstSearch), own));
            commands.launch(
                    choose,
                    searches,
                    OPERATIONS << DIGIT_BITS,
                    List.of(pass, ranks, given, own.from(firstSearch), next.from(firstSearch), own, next),
                    List.of(selected.slice(), (long) selected.length()));
        }
    }

    private Slice scratchFor(int searches) {
        long bytes = 2L * searches * (HISTOGRAM_BYTES + SEARCH_BYTES);
        if (scratch == null || scratch.bytes() < bytes) {
            if (scratch != null) {
                commands.free(scratch);
            }
            scratch = commands.allocate(bytes);
        }
        return scratch;
    }

    private BuiltKernel kernel(String entry) {
        return commands.queue.kernel(List.of(entry, precision), () -> OpenClSource.selection(entry, precision));
    }
}
