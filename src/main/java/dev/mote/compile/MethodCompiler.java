package dev.mote.compile;

import dev.mote.InputException;
import dev.mote.Precision;
import dev.mote.Proposal;
import dev.mote.compile.kalman.KalmanStep;
import dev.mote.compile.model.Block;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.model.CompiledModel.Role;
import dev.mote.compile.model.FilterMethod;
import dev.mote.compile.model.FilterMethod.Automatic;
import dev.mote.compile.model.FilterMethod.Marginalized;
import dev.mote.compile.model.FilterMethod.Prior;
import dev.mote.compile.model.FilterMethod.User;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.model.ParticleColumns;
import dev.mote.compile.parameter.StateAugmentation;
import dev.mote.compile.proposal.AutomaticProposal;
import dev.mote.compile.proposal.AuxiliaryLookahead;
import dev.mote.compile.proposal.UserProposal;
import dev.mote.option.Options;
import dev.mote.program.Real;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compiles a model's kernels for one {@link FilterMethod}. */
final class MethodCompiler {
    private final ModelDefinition model;
    private final CompiledModel bootstrap;
    private final FilterMethod method;
    private final @Nullable StateAugmentation augmentation;
    private final ParticleColumns columns;

    MethodCompiler(
            ModelDefinition model, Precision precision, FilterMethod method, @Nullable StateAugmentation augmentation) {
        this.model = model;
        this.method = method;
        this.augmentation = augmentation;
        bootstrap = model.compile(precision);
        ParticleColumns own =
                method.marginalize() ? KalmanStep.columns(model, method.storesRtsStep()) : bootstrap.columns();
        int added = augmentation == null ? 0 : augmentation.width();
        columns = new ParticleColumns(own.outputWidth(), own.modelWidth() + added, own.variances());
    }
    /** A model that has been checked can fail here only by growing past a limit. */
    CompiledModel compile() {
        try {
            return new CompiledModel(bootstrap, method, columns, augmentation != null, this::kernel);
        } catch (InputException e) {
            if (method instanceof Prior || method instanceof User) {
                throw e;
            }
            Object option = method.marginalize() ? Options.MARGINALIZE : Options.PROPOSAL.with(method.proposal());
            String advice = " makes this model too large. Use " + Options.PROPOSAL.with(Proposal.PRIOR) + ".\n";
            throw new InputException(option + advice + e.getMessage(), e);
        }
    }
    /** The kernel for a role, not yet built, if the method has one. */
    private Optional<KernelCompiler> kernel(Role role) {
        boolean isFirst = role == Role.INITIAL || role == Role.INITIAL_OBSERVE;
        boolean observes = role == Role.OBSERVE || (role == Role.TRANSITION && !bootstrap.hasSubSteps());
        KernelCompiler kernel = bootstrap.newKernel(augmentation == null ? 0 : augmentation.inputCount(), isFirst);
        if (augmentation != null) {
            int firstColumn = columns.modelWidth() - augmentation.dimension();
            List<Real> coordinates = augmentation.bind(kernel, firstColumn, isFirst, observes);
            if (role != Role.LOOKAHEAD) {
                kernel.put(firstColumn, coordinates);
            }
        }
        return switch (role) {
            case LOOKAHEAD ->
                method.isAuxiliary()
                        ? Optional.of(AuxiliaryLookahead.compile(kernel, method.auxiliary(), columns))
                        : Optional.empty();
            case INITIAL_OBSERVE ->
                method instanceof Automatic
                        ? AutomaticProposal.compileInitial(kernel, method.proposal())
                        : Optional.empty();
            case INITIAL -> Optional.of(step(kernel, Block.INITIAL, false));
            case TRANSITION -> Optional.of(step(kernel, Block.TRANSITION, observes));
            case OBSERVE -> Optional.of(step(kernel, Block.OBSERVE, true));
        };
    }

    private KernelCompiler step(KernelCompiler kernel, Block block, boolean observes) {
        switch (method) {
            case Marginalized kalman -> {
                new KalmanStep(kernel, model).compile(block, observes, kalman.storesRtsStep());
                return kernel;
            }
            case Automatic automatic
            when block == Block.TRANSITION -> AutomaticProposal.compile(kernel, automatic.proposal());
            case User user
            when block == Block.TRANSITION -> UserProposal.compile(kernel, user.scoresProposal(), columns);
            case Prior _, Automatic _, User _ -> {
                if (block != Block.OBSERVE) {
                    kernel.compile(block);
                }
            }
        }
        return observes ? kernel.add(Block.OBSERVE) : kernel;
    }
}
