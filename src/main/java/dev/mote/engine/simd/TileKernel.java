package dev.mote.engine.simd;

import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import dev.mote.program.Source;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel, planned for tiles. */
final class TileKernel {
    private final Layout layout;
    private final int columnsWritten;
    private final Stage noise;
    private final Stage particle;

    /** One of the kernel's two programs, with a place for each input. */
    private static final class Stage {
        final Source[] sources;
        final Type[] types;
        final int[] offsets;
        final Plan plan;

        @Nullable
        Counter counter;

        Stage(Kernel.Stage stage, Arena.Pool pool) {
            pool.releaseAll();
            sources = stage.sources().toArray(new Source[0]);
            types = new Type[sources.length];
            offsets = new int[sources.length];
            List<Place> places = new ArrayList<>();
            for (int i = 0; i < sources.length; i++) {
                if (sources[i].kind() == Source.Kind.INDEX) {
                    counter = Counter.in(pool);
                    places.add(counter.place());
                } else {
                    places.add(sources[i].isShared() ? pool.arena().scalar() : pool.take());
                }
                types[i] = stage.program().type(i);
                offsets[i] = places.get(i).offset();
            }
            plan = Planner.plan(stage.program(), places, pool);
        }

        /** Sets the inputs that are no particle's own, and runs. */
        void run(Scratch scratch, long[] uniforms, int filter, int firstIndex, int count) {
            for (int i = 0; i < sources.length; i++) {
                if (sources[i].isShared()) {
                    boolean isFilter = sources[i].kind() == Source.Kind.FILTER;
                    scratch.put(offsets[i], types[i], isFilter ? filter : uniforms[sources[i].index()]);
                }
            }
            if (counter != null) {
                counter.run(scratch, firstIndex, count);
            }
            plan.run(scratch, count);
        }
    }

    /** Brings a tile's particles into scratch memory. */
    interface Loader {
        void column(int column, Scratch scratch, int at, int count);

        void logWeights(Scratch scratch, int at, int count);
    }

    /** Plans a kernel. It uses the pools from their first slots. */
    TileKernel(Kernel kernel, Layout layout, Arena.Pool tiles, Arena.Pool quarters) {
        this.layout = layout;
        columnsWritten = kernel.columnsWritten();
        noise = new Stage(kernel.noise(), quarters);
        particle = new Stage(kernel.particle(), tiles);
    }

    /** Moves one tile, and leaves the results in scratch memory. */
    void run(Scratch scratch, long[] uniforms, int filter, int tile, Loader loader) {
        int count = Loop.roundUp(layout.lengthOf(tile));
        int quads = layout.quadsPerTile();
        noise.run(scratch, uniforms, filter, tile * quads, quads);
        for (int i = 0; i < particle.sources.length; i++) {
            Source source = particle.sources[i];
            int at = particle.offsets[i];
            switch (source.kind()) {
                case COLUMN -> loader.column(source.index(), scratch, at, count);
                case LOG_WEIGHT -> loader.logWeights(scratch, at, count);
                case NOISE -> {
                    for (int member = 0; member < Kernel.QUAD; member++) {
                        int from = noise.plan.output(source.index() * Kernel.QUAD + member);
                        scratch.memory.copy(at + member * quads, scratch.memory, from, quads);
                    }
                }
                case UNIFORM, FILTER, INDEX -> {}
            }
        }
        particle.run(scratch, uniforms, filter, tile * Layout.TILE, count);
    }

    /** Copies the results of a run to the particles' arrays. */
    void store(Scratch scratch, Reals logWeights, Reals[] columns, int slot, int count) {
        logWeights.copy(slot, scratch.memory, particle.plan.output(0), count);
        for (int column = 0; column < columnsWritten; column++) {
            columns[column].copy(slot, scratch.memory, particle.plan.output(1 + column), count);
        }
    }
}
