package dev.mote.engine.simd;

import dev.mote.engine.Shape;
import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that a cloud runs, planned over one layout of scratch memory. It never changes, so clouds share it: planning takes
 * longer than a small filter does.
 */
final class Plans {
    private static final int MOST_REMEMBERED = 16;
    private static final Deque<Plans> RECENT = new ArrayDeque<>();

    final List<Kernel> kernels;
    final TileWeigher[] weighers;
    final Strata.Planned strata;

    private final Arena arena;
    private final int particles;
    private final IdentityHashMap<Kernel, TileKernel> planned = new IdentityHashMap<>();
    private SpacingSource.@Nullable Planned spacings;

    private Plans(Shape shape, List<Kernel> kernels, Backend backend) {
        this.kernels = List.copyOf(kernels);
        particles = shape.particles();
        arena = new Arena(shape.precision(), backend);
        Arena.Pool tiles = arena.pool(Layout.TILE);
        Arena.Pool quarters = arena.pool(Layout.TILE / Kernel.QUAD);
        TileKernel.LogWeights logWeights = new TileKernel.LogWeights(arena.ownSlot(), arena.ownSlot());
        List<Layout> levels = shape.levels();
        weighers = new TileWeigher[levels.size()];
        for (int level = 0; level < weighers.length; level++) {
            weighers[level] = new TileWeigher(level == 0, levels.get(level).tileLength(), tiles, logWeights.out());
        }
        strata = Strata.Planned.of(backend, shape.layout());
        for (Kernel kernel : kernels) {
            planned.put(kernel, new TileKernel(kernel, shape.layout(), tiles, quarters, logWeights));
        }
    }

    /** Plans that have at least the given kernels. */
    static Plans of(Shape shape, List<Kernel> kernels, Backend backend) {
        synchronized (RECENT) {
            for (Plans plans : RECENT) {
                if (plans.serves(shape, backend) && plans.planned.keySet().containsAll(kernels)) {
                    return plans;
                }
            }
        }
        Plans plans = new Plans(shape, kernels, backend);
        synchronized (RECENT) {
            RECENT.addFirst(plans);
            if (RECENT.size() > MOST_REMEMBERED) {
                RECENT.removeLast();
            }
        }
        return plans;
    }

    boolean has(Kernel kernel) {
        return planned.containsKey(kernel);
    }

    TileKernel get(Kernel kernel) {
        return Objects.requireNonNull(planned.get(kernel));
    }

    /** Planned on first use, since most filters never need it. */
    synchronized SpacingSource.Planned spacings() {
        if (spacings == null) {
            spacings = SpacingSource.Planned.of(arena.backend(), new Layout(particles));
        }
        return spacings;
    }

    Scratch newScratch() {
        return arena.newScratch();
    }

    private boolean serves(Shape shape, Backend backend) {
        return particles == shape.particles() && arena.precision() == shape.precision() && arena.backend() == backend;
    }
}
