package dev.mote.compile;

import dev.mote.Proposal;
import dev.mote.math.Algebra;
import dev.mote.program.Real;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles a model's kernels for one method. */
final class MethodCompiler {
    final Columns columns;
    final @Nullable Carry carry;

    private final CompiledModel bootstrap;
    private final Method method;
    private final @Nullable LinearPart linear;

    /** Takes the model's linear part, if the method marginalises it. */
    MethodCompiler(CompiledModel bootstrap, Method method, @Nullable LinearPart linear, @Nullable Carry carry) {
        this.bootstrap = bootstrap;
        this.method = method;
        this.linear = linear;
        this.carry = carry;
        Columns own = linear == null ? bootstrap.columns() : layOut(KalmanColumns.of(linear, bootstrap.facts()));
        columns = carry == null ? own : new Columns(own.shown(), own.model() + carry.dimension(), own.variances());
    }

    /** The kernel for a role, not yet built, if the method has one. */
    Optional<KernelCompiler> compile(CompiledModel.Role role) {
        boolean isFirst = role == CompiledModel.Role.INITIAL || role == CompiledModel.Role.OPENING;
        KernelCompiler kernel = bootstrap.steeredKernel(carry == null ? 0 : carry.inputCount(), isFirst);
        if (carry != null) {
            int firstColumn = columns.model() - carry.dimension();
            List<Real> coordinates = carry.enter(kernel, firstColumn, isFirst, observes(role));
            if (role != CompiledModel.Role.LOOKAHEAD) {
                kernel.put(firstColumn, coordinates);
            }
        }
        boolean isNeeded =
                switch (role) {
                    case LOOKAHEAD -> lookAhead(kernel);
                    case OPENING -> open(kernel);
                    default -> step(kernel, role);
                };
        return isNeeded ? Optional.of(kernel) : Optional.empty();
    }

    private Columns layOut(KalmanColumns places) {
        int width = method.looksBack() ? BackwardLaw.width(places, bootstrap.hasSubSteps()) : places.law();
        return KalmanStep.layOut(places, bootstrap.facts(), width);
    }

    private boolean lookAhead(KernelCompiler kernel) {
        if (method.looksAhead()) {
            Lookahead.compile(kernel, method.auxiliary(), columns);
        }
        return method.looksAhead();
    }

    /** A first row that observes {@code initial} guides its draws too, if they allow it. */
    private boolean open(KernelCompiler kernel) {
        if (!method.isAutomatic()) {
            return false;
        }
        Coupling coupling = new Coupling(kernel, BlockCompiler.Block.INITIAL);
        Optional<Proposal> proposal = Stream.of(method.proposal(), Proposal.LAPLACE)
                .filter(own -> coupling.objection(own).isEmpty())
                .findFirst();
        proposal.ifPresent(fitting -> {
            Guide.compile(kernel, BlockCompiler.Block.INITIAL, coupling, fitting);
            kernel.add(BlockCompiler.Block.OBSERVE);
        });
        return proposal.isPresent();
    }

    private boolean observes(CompiledModel.Role role) {
        return role == CompiledModel.Role.OBSERVE
                || (role == CompiledModel.Role.TRANSITION && !bootstrap.hasSubSteps());
    }

    private boolean step(KernelCompiler kernel, CompiledModel.Role role) {
        boolean observes = observes(role);
        BlockCompiler.Block block =
                role == CompiledModel.Role.INITIAL ? BlockCompiler.Block.INITIAL : BlockCompiler.Block.TRANSITION;
        if (linear != null) {
            KalmanStep kalman = new KalmanStep(kernel, linear, KalmanColumns.of(linear, bootstrap.facts()));
            kalman = role == CompiledModel.Role.OBSERVE ? kalman.stay() : kalman.move(block);
            if (observes) {
                kalman.observe();
            }
            kalman.store();
            if (method.looksBack()) {
                kalman.lookBack(observes, bootstrap.hasSubSteps());
            }
            return true;
        }
        if (role == CompiledModel.Role.TRANSITION && method.isAutomatic()) {
            Guide.compile(kernel, block, new Coupling(kernel, block), method.proposal());
        } else if (role == CompiledModel.Role.TRANSITION && method.proposal() == Proposal.MODEL) {
            propose(kernel);
        } else if (role != CompiledModel.Role.OBSERVE) {
            kernel.add(block);
        }
        if (observes) {
            kernel.add(BlockCompiler.Block.OBSERVE);
        }
        return true;
    }

    private void propose(KernelCompiler kernel) {
        Function<List<Real>, Real> logDensity = UserProposal.compile(kernel);
        if (method.scoresProposal()) {
            List<Real> others = Algebra.each(kernel.values(Scope.Role.TUNE).size(), _ -> kernel.builder.hostReal());
            kernel.put(columns.gauge(), List.of(logDensity.apply(others)));
        }
    }
}
