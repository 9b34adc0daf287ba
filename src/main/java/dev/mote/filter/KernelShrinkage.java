package dev.mote.filter;

import dev.mote.compile.parameter.StateAugmentation;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.system.ParticleSystem;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.Lists;
import dev.mote.program.Pass;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The move of Liu and West (2001), on the engine of one augmented filter: u ← a u + (1 − a) μ + √(1 − a²) D L z. The mean μ
 * and the sds D are those of a row's weighted particles, and L is the Cholesky factor of a subsample's correlations. The
 * normals z are drawn after the next resampling, so that copies separate. It never waits.
 */
final class KernelShrinkage {
    private static final int MAX_SUBSAMPLE = 4096;

    /** With weights that sum to 1, a sum of products of standardized coordinates is at most 1 in magnitude. */
    private static final double FIXED_POINT_UNIT = 0x1p60;

    /** A pivot below this, or below a few units in the last place of 1, is round-off. */
    private static final double MIN_PIVOT = 1e-12;

    private static final int MIN_PIVOT_ULPS = 8;

    /** Up to so many coordinates, the product L z is unrolled. */
    private static final int MAX_UNROLLED = 4;

    private final ParticleSystem system;
    private final Workspace workspace;
    private final WeightedParticles particles;
    private final int dimension;
    private final int firstColumn;
    private final boolean correlates;
    private final Kernel noise;
    private final Interpreter noisePrologue;
    private final long seed;

    private final Reals means;
    private final Reals sds;

    /** The subsample's sums of products in fixed point, and L, both by rows. */
    private final Integers products;

    private final Reals factor;

    private double shrinkage = 1;
    private long moves;

    KernelShrinkage(ParticleSystem system, StateAugmentation augmentation) {
        this.system = system;
        workspace = system.workspace();
        particles = new WeightedParticles(system.cloud(), system.job().particles());
        dimension = augmentation.dimension();
        int width = system.job().compiled().columns().modelWidth();
        firstColumn = width - dimension;
        correlates = dimension > 1 && augmentation.correlates();
        noise = augmentation.noiseKernel(system.job().compiled().precision(), width);
        noisePrologue = new Interpreter(noise.prologue());
        seed = system.job().seedFor("kernel shrinkage");
        means = workspace.reals(1, dimension);
        sds = workspace.reals(1, dimension);
        products = workspace.longs(1, correlates ? dimension * dimension : 1);
        factor = workspace.reals(1, products.length());
    }

    /** Takes μ, D and L from the latest queued advance, which must have taken moments, for one {@link #move} with this a. */
    void prepare(double a) {
        shrinkage = a;
        particles.advanced();
        if (correlates) {
            sumProducts();
        }
        workspace.forEach("shrinkage_moments", dimension, (loop, j) -> {
            means.set(j, moment(j, 0).plus(moment(j, 1)));
            sds.set(j, sd(j));
            if (correlates) {
                loop.when(j.is(0), () -> factorize(loop));
            }
        });
    }

    /** A {@link FilterLoop.Move}. Its advance does the resampling that is due. */
    List<Pass> move(List<Pass> opening, Supplier<String> where) {
        if (shrinkage == 1) {
            return opening;
        }
        long[] key = {seed & 0xFFFF_FFFFL, seed >>> Integer.SIZE, 0, moves++};
        Pass draw = new Pass(noise, List.of(Pass.Setting.of(noisePrologue, key)));
        ParticleSystem.Kind kind = opening.isEmpty() ? ParticleSystem.Kind.UNWEIGHTED : ParticleSystem.Kind.WEIGHTED;
        system.advance(Lists.concat(opening, List.of(draw)), new ParticleSystem.Advance(kind, false, where, () -> {}));
        ParticleArrays arrays = system.cloud().edit();
        Reals normals = arrays.columns().columns(firstColumn - dimension, dimension);
        Reals coordinates = arrays.columns().columns(firstColumn, dimension);
        workspace.forEach("shrink_parameters", particles.count(), (loop, i) -> {
            RealValue pull = loop.real(1 - shrinkage);
            RealValue gain = loop.real(Math.sqrt(1 - shrinkage * shrinkage));
            // A filter that has failed keeps its particles, for the message.
            IntValue isAlive = arrays.isAlive(loop.constant(0));
            loop.forRange(dimension, j -> {
                RealValue u = coordinates.get(j, i);
                RealValue step = gain.times(sds.get(j)).times(correlated(normals, j, i));
                coordinates.set(
                        j,
                        i,
                        isAlive.select(u.plus(means.get(j).minus(u).times(pull).plus(step)), u));
            });
        });
        shrinkage = 1;
        return List.of();
    }

    /** Element j of a particle's L z. */
    private RealValue correlated(Reals normals, IntValue j, IntValue particle) {
        if (!correlates) {
            return normals.get(j, particle);
        }
        ArrayLoop loop = j.loop();
        RealValue sum = loop.realConstant(0).variable();
        Consumer<IntValue> add = k -> sum.set(sum.plus(factor.get(at(j, k)).times(normals.get(k, particle))));
        if (dimension <= MAX_UNROLLED) {
            loop.forRange(dimension, add);
        } else {
            loop.forRange(loop.constant(0), j.plus(1), add);
        }
        return sum;
    }

    private void sumProducts() {
        int stride = Math.ceilDiv(particles.count(), MAX_SUBSAMPLE);
        workspace.forEach("parameter_products", particles.count() / stride, (loop, number) -> {
            IntValue i = number.times(loop.integer(stride));
            RealValue weightSum = particles.summary(loop.constant(WeightSummary.WEIGHT_SUM));
            RealValue weight = particles
                    .weight(i)
                    .times(loop.realConstant(FIXED_POINT_UNIT).over(weightSum));
            loop.forRange(dimension, j -> {
                RealValue weighted = weight.times(standardized(j, i));
                // A NaN, from a particle of no weight, becomes 0.
                loop.forRange(
                        loop.constant(0),
                        j.plus(1),
                        k -> products.add(
                                at(j, k), weighted.times(standardized(k, i)).toInteger()));
            });
        });
    }

    /** Works out L, with a column of zeros for each direction of no variance, and clears the sums for the next row. */
    private void factorize(ArrayLoop loop) {
        IntValue start = loop.constant(0);
        RealValue zero = loop.realConstant(0);
        double minPivot = Math.max(MIN_PIVOT, MIN_PIVOT_ULPS * workspace.real().epsilon());
        loop.forRange(start, loop.constant(dimension), j -> {
            RealValue pivot = loop.realConstant(1).variable();
            loop.forRange(start, j, k -> {
                RealValue scale = rootOfSquares(j).times(rootOfSquares(k));
                RealValue rest = scale.above(0)
                        .select(products.get(at(j, k)).toReal().over(scale), zero)
                        .variable();
                loop.forRange(
                        start, k, m -> rest.set(rest.minus(factor.get(at(j, m)).times(factor.get(at(k, m))))));
                RealValue diagonal = factor.get(at(k, k));
                // A row of L has length 1, which round-off over a small pivot could exceed.
                RealValue bound = pivot.max(0).sqrt();
                RealValue element =
                        diagonal.above(0).select(rest.over(diagonal).min(bound).max(bound.times(-1)), zero);
                factor.set(at(j, k), element);
                pivot.set(pivot.minus(element.times(element)));
            });
            factor.set(at(j, j), pivot.above(minPivot).select(pivot.sqrt(), zero));
        });
        loop.forRange(products.length(), element -> products.set(element, start));
    }

    private RealValue rootOfSquares(IntValue j) {
        return products.get(at(j, j)).toReal().sqrt();
    }

    private IntValue at(IntValue row, IntValue column) {
        return row.times(dimension).plus(column);
    }

    private RealValue standardized(IntValue j, IntValue particle) {
        RealValue value = particles.columns().get(j.plus(firstColumn), particle);
        RealValue sd = sd(j);
        return sd.above(0).select(value.minus(moment(j, 0)).minus(moment(j, 1)).over(sd), sd);
    }

    private RealValue sd(IntValue j) {
        return moment(j, 2).max(0).sqrt();
    }

    /** A coordinate's centre, offset or variance. */
    private RealValue moment(IntValue j, int which) {
        int first = WeightSummary.centre(firstColumn);
        return particles.summary(
                j.times(WeightSummary.centre(firstColumn + 1) - first).plus(first + which));
    }
}
