package dev.mote.smooth;

import dev.mote.engine.CdfInterval;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every row's particles, weights and parents, as a stack on the engine. When a device is full, the oldest rows spill to the host.
 *
 * <p>Rows share a few large blocks. With arrays for each row, the garbage collector would copy each one, and grow the heap in
 * steps too small for huge pages, which together cost ten times the filter.
 */
final class ParticleHistory {
    /** The most reals in a block of several rows. */
    private static final int MAX_BLOCK = 1 << 24;
    /** A block takes at most this part of a device's room, or of a stream's rows so far. */
    private static final int MIN_BLOCKS = 8;
    /** A first guess at the rows from one resampling to the next. */
    private static final int RESAMPLING_PERIOD = 8;

    private final Collector.Context context;
    private final Workspace workspace;
    private final int width;
    private final long particleBytes;
    /** The bytes of a device that it may take. */
    private final long room;

    private final List<StoredRow> rows = new ArrayList<>();
    private final List<HistoryBlock> blocks = new ArrayList<>();
    private int spilledBlocks;
    private long residentBytes;
    /** The elements in use, of the last block and of its last array of parents. */
    private int used;

    private int parentsUsed;
    private int parentsNumber = -1;

    /**
     * One row, which is valid while it is the {@linkplain #last last}.
     *
     * @param parentsNumber its block's array that has the parents, or −1 if each particle is its own
     */
    record StoredRow(RowTime at, HistoryBlock block, int offset, int count, int parentsNumber, int parentsOffset) {
        SystematicSampler.Cdf cdf() {
            long total = (long) count << CdfInterval.STRATUM_BITS;
            return new SystematicSampler.Cdf(block.cumulative(), offset, count, total >> weightShift(count));
        }

        ParticleView gather(Integers indices) {
            return ParticleView.gathered(block.columns(), offset, indices);
        }

        IntValue parentOf(IntValue particle) {
            return parentsNumber < 0
                    ? particle
                    : block.parents(parentsNumber)
                            .get(particle.plus(particle.loop().integer(parentsOffset)));
        }
    }

    ParticleHistory(Collector.Context context, Workspace workspace, long room) {
        this.context = context;
        this.workspace = workspace;
        this.room = room;
        width = context.job().compiled().columns().modelWidth();
        particleBytes = bytesPerParticle(context.job());
    }

    /** In a row that has parents. */
    static long bytesPerParticle(FilterJob job) {
        return (long) job.compiled().columns().modelWidth() * SmootherMemory.realBytes(job) + 2 * Integer.BYTES;
    }

    /** Queues a copy of a row. */
    void add(RowTime at, WeightedParticles particles, @Nullable Parents parents) {
        int count = particles.count();
        if (blocks.isEmpty() || count > blocks.getLast().length() - used) {
            addBlock(at, count);
        }
        HistoryBlock block = blocks.getLast();
        if (parents != null
                && (parentsNumber < 0 || count > block.parents(parentsNumber).length() - parentsUsed)) {
            // A device's rows all have parents.
            int period = workspace.deviceBytesFree().isPresent() ? 1 : RESAMPLING_PERIOD;
            int elements = Math.clamp(block.length() / period / count * (long) count, count, block.length() - used);
            parentsNumber = block.addParents(elements);
            parentsUsed = 0;
        }
        StoredRow row = new StoredRow(at, block, used, count, parents == null ? -1 : parentsNumber, parentsUsed);
        Integers cumulative = particles.cumulativeWeights();
        int shift = weightShift(count);
        workspace.forEach("store_history", count, (loop, i) -> {
            IntValue element = i.plus(loop.integer(row.offset));
            block.columns().copy(element, particles.columns(), i);
            block.cumulative().set(element, cumulative.get(i.plus(1)).shiftRight(shift));
            if (parents != null) {
                block.parents(row.parentsNumber).set(i.plus(loop.integer(row.parentsOffset)), parents.of(i));
            }
        });
        used += count;
        parentsUsed += parents == null ? 0 : count;
        rows.add(row);
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    /** The last row, on the engine. */
    StoredRow last() {
        blocks.getLast().load();
        return rows.getLast();
    }

    /** No row can be added after this. */
    void removeLast() {
        if (rows.removeLast().offset == 0) {
            blocks.removeLast().free();
        }
    }

    /** Drops the low bits of the cumulative weights that do not fit in 31, which moves the CDF by less than 2^-30. */
    private static int weightShift(int count) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(count) + CdfInterval.STRATUM_BITS;
        return Math.max(0, bits - (Integer.SIZE - 1));
    }

    private void addBlock(RowTime at, int count) {
        long wanted = context.rows() > rows.size() ? context.rows() - rows.size() : rows.size() / MIN_BLOCKS;
        long fitting = Math.min(
                Math.min(MAX_BLOCK, workspace.largestArrayBytes() / SmootherMemory.realBytes(context.job())) / width,
                room / MIN_BLOCKS / particleBytes);
        int length = count * (int) Math.max(1, Math.min(wanted, fitting / count));
        residentBytes += length * particleBytes;
        while (residentBytes > room && spilledBlocks < blocks.size()) {
            if (spilledBlocks == 0) {
                context.notes()
                        .accept(
                                at.at(
                                        context,
                                        "the smoother's history filled the memory of "
                                                + context.engine().device()
                                                + ". The oldest rows move to the host, which takes longer and gives the same result."));
            }
            HistoryBlock oldest = blocks.get(spilledBlocks++);
            oldest.spill();
            residentBytes -= oldest.length() * particleBytes;
        }
        blocks.add(new HistoryBlock(workspace, width, length));
        used = 0;
        parentsNumber = -1;
    }
}
