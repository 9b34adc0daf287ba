package dev.mote.compile;

import dev.mote.Precision;
import dev.mote.compile.model.Block;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.math.Exponentials;
import dev.mote.math.Logarithms;
import dev.mote.math.Noise;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Rewriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * The kernels of backward sampling and of the two-filter smoother. With S states, a particle's first S columns hold
 * x_t, and the next S hold x_{t+1}. The transition density is f.
 */
public final class BackwardKernels {
    private final CompiledModel bootstrap;
    private final int states;
    private final StateDensity transition;

    public BackwardKernels(ModelDefinition model, Precision precision) {
        bootstrap = model.compile(precision);
        states = bootstrap.facts().stateCount();
        transition = density(bootstrap.loadedKernel());
    }

    public Optional<String> whyNoDensity() {
        return bootstrap.hasSubSteps()
                ? Optional.of("it has sub-steps")
                : transition.objection(bootstrap.facts().columns());
    }

    /** The states that have a draw of their own. The others follow from these. */
    public BitSet freeStates() {
        return (BitSet) transition.free.clone();
    }

    public BitSet discreteStates() {
        return (BitSet) transition.whole.clone();
    }

    /**
     * At row t + 1, accepts a candidate x′ with probability min(1, f(x_{t+1} | x′) / f(x_{t+1} | x_t)). A third set of
     * S columns holds x′, and the first column becomes 1 if it is accepted, else 0.
     */
    public StandaloneKernel metropolisStep() {
        KernelCompiler kernel = bootstrap.loadedKernel();
        Real current = density(kernel).logDensity();
        Real candidate =
                Rewriter.replacing(kernel.loaded, columns(kernel, 2 * states)).apply(current);
        Real logUniform = Logarithms.log(kernel.draws.next(Noise.UNIFORM));
        // Where the transition has no density, as across no time, the current state is kept.
        Real accepts = current.isFinite()
                .and(logUniform.below(candidate.minus(current)))
                .select(1, 0);
        return new StandaloneKernel(kernel, "metropolis_step", List.of(accepts));
    }

    /** At row t + 1, multiplies the weight by f(x_{t+1} | x_t). */
    public StandaloneKernel transitionWeight() {
        KernelCompiler kernel = bootstrap.loadedKernel();
        Real logWeight = kernel.builder.logWeight().plus(density(kernel).logDensity());
        return new StandaloneKernel(kernel, "transition_weight", logWeight, kernel.loaded.subList(0, 1));
    }

    /**
     * At row t + 1, adds f(x_{t+1} | x_t)·w to a sum. Column 2S holds log w, column 2S + 1 the logarithm of the sum, and the first
     * column gets the new one. Where the transition has no density, it adds nothing.
     */
    public StandaloneKernel pairStep() {
        KernelCompiler kernel = bootstrap.loadedKernel();
        Real term = kernel.builder.column(2 * states).plus(density(kernel).logDensity());
        Real sum = kernel.builder.column(2 * states + 1);
        Real ratio = Exponentials.weight(sum.minus(term).abs().negated());
        Real added = sum.max(term).plus(Logarithms.log(ratio.plus(1)));
        return new StandaloneKernel(kernel, "pair_step", List.of(term.isFinite().select(added, sum)));
    }

    /** At row t + 1, propagates the first S columns by the transition. A fault gives zero weight. */
    public StandaloneKernel propagate() {
        KernelCompiler kernel = bootstrap.loadedKernel().add(Block.TRANSITION);
        Real logWeight = kernel.checks.allPass().select(0, Double.NEGATIVE_INFINITY);
        return new StandaloneKernel(kernel, "propagate", logWeight, kernel.stateValues());
    }

    /**
     * At row t, draws x_t from q(· | x_{t+1}), and multiplies the weight by g(y_t | x_t)·γ(x_t) / q, where γ is an
     * artificial prior. Column 2S gets log γ. The further inputs are those of two {@link SequentialRegression}s of the
     * free states: q, and then γ. As q ignores the states' support, a fault only gives zero weight.
     */
    public StandaloneKernel backwardStep() {
        KernelCompiler kernel = bootstrap.loadedKernel();
        kernel.observedNames();
        List<Real> following = columns(kernel, states);
        List<Boolean> isWhole =
                transition.free.stream().mapToObj(transition.whole::get).toList();
        SequentialRegression proposal =
                new SequentialRegression(kernel.builder, Lists.select(following, transition.free), isWhole);
        SequentialRegression prior = new SequentialRegression(kernel.builder, List.of(), isWhole);
        List<Real> drawn = proposal.draw(kernel.draws);
        List<Real> own = new ArrayList<>(following);
        Iterator<Real> next = drawn.iterator();
        transition.free.stream().forEach(state -> own.set(state, next.next()));
        List<Real> columns = new StateDensity(kernel, Block.TRANSITION, own).all();
        kernel.setStates(columns);
        Real logLikelihood = kernel.logLikelihood();
        Real logPrior = prior.logDensity(drawn);
        Real logWeight =
                kernel.builder.logWeight().plus(logLikelihood).plus(logPrior.minus(proposal.logDensity(drawn)));
        columns.addAll(following);
        columns.add(logPrior);

        return new StandaloneKernel(kernel, "backward_step", kernel.checks.orImpossible(logWeight), columns);
    }

    private StateDensity density(KernelCompiler kernel) {
        return new StateDensity(kernel, Block.TRANSITION, columns(kernel, states));
    }

    private List<Real> columns(KernelCompiler kernel, int first) {
        return Lists.build(states, state -> kernel.builder.column(first + state));
    }
}
