package dev.mote.run;

import dev.mote.InputException;
import dev.mote.Sampling;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.ConditionalSmcKernels;
import dev.mote.compile.parameter.ParameterTransform;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.PosteriorMarginal;
import dev.mote.infer.PosteriorSampler;
import dev.mote.infer.mcmc.ParticleGibbs;
import dev.mote.infer.mcmc.Pmmh;
import dev.mote.infer.smc.AdaptiveTempering;
import dev.mote.infer.smc.ImportanceSampler;
import dev.mote.infer.smc.LiuWest;
import dev.mote.infer.smc.SmcSquared;
import dev.mote.option.Audience;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import dev.mote.option.RunOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A sampler's run that has ended. It also knows which method fits which model.
 *
 * @param marginals those of the parameters, and then of the reports
 */
public record SamplingRun(
        FilterSpec spec,
        Sampling method,
        PosteriorDraws draws,
        List<String> parameters,
        List<String> reports,
        Map<String, PosteriorMarginal> marginals,
        RunFacts facts,
        List<String> notes) {
    /** A spread is lost in its rounding only if it is small with this many particles. */
    private static final int PARTICLES_FOR_PRECISION = 1000;

    /** More chains are suggested if a GPU has room for so many times the run's. */
    private static final int CLEARLY_FEWER = 4;

    public static SamplingRun run(FilterSpec spec, @Nullable MappedData data) {
        CheckedModel model = spec.model().checked();
        if (data == null && (!model.isStatic() || !model.facts().inputs().isEmpty())) {
            throw new InputException(
                    "The model " + (model.isStatic() ? "reads inputs" : "has a state") + ", so it needs a data file.");
        }
        Sampling method = spec.find(Options.SAMPLING).orElseGet(() -> defaultMethod(model));
        PosteriorSampler sampler = sampler(method, model);
        EstimationSession session = EstimationSession.of(spec, data, true);
        List<String> unused = unused(method, spec);
        if (!unused.isEmpty()) {
            session.note(Options.SAMPLING.with(method) + " has no use for " + String.join(" or ", unused) + ".");
        }
        if (data == null && !model.facts().observations().isEmpty()) {
            session.note("There is no data file, so nothing is observed of "
                    + String.join(", ", model.facts().observations()) + ".");
        }
        PosteriorDraws draws = sampler.run(session.problem(), spec.options());
        if (draws.chains() > 0) {
            session.filtersToFill(draws.particles()).ifPresent(filling -> suggestChains(session, draws, filling));
        }
        if (method != Sampling.LIU_WEST) {
            double[] lastDraw = Arrays.stream(draws.values())
                    .mapToDouble(own -> own[own.length - 1])
                    .toArray();
            session.checkPrecision(lastDraw, Math.max(draws.particles(), PARTICLES_FOR_PRECISION));
        }
        RunFacts facts = session.facts(draws.particles());
        ParameterTransform transform = session.problem().transform();
        Map<String, PosteriorMarginal> marginals = PosteriorMarginal.of(draws, transform);
        PosteriorMarginal.warnings(marginals, draws).forEach(session::note);
        return new SamplingRun(
                spec,
                method,
                draws,
                List.copyOf(transform.names()),
                transform.reportNames(),
                marginals,
                facts,
                session.notes());
    }

    public PosteriorMarginal marginal(String name) {
        PosteriorMarginal found = marginals.get(name);
        if (found == null) {
            throw ResultNames.unknown("The posterior has no parameter or report", name, marginals.keySet());
        }
        return found;
    }

    private static void suggestChains(EstimationSession session, PosteriorDraws draws, int filling) {
        if (draws.chains() <= filling / CLEARLY_FEWER) {
            session.note("This GPU has room for more chains. With " + draws.particles() + " particles, about " + filling
                    + " would fill it: " + Options.CHAINS.with(filling) + ".");
        }
    }

    private static Sampling defaultMethod(CheckedModel model) {
        if (!model.isStatic()) {
            return Sampling.PMMH;
        }
        boolean hasLikelihood =
                model.facts().hasFactor() || !model.facts().observations().isEmpty();
        return model.hasProposal() || !hasLikelihood ? Sampling.IMPORTANCE : Sampling.TEMPERING;
    }

    private static PosteriorSampler sampler(Sampling method, CheckedModel model) {
        objection(method, model).ifPresent(reason -> {
            throw new InputException(
                    Options.SAMPLING.with(method) + " does not fit this model: " + reason + ". These do: "
                            + Arrays.stream(Sampling.values())
                                    .filter(other -> objection(other, model).isEmpty())
                                    .map(Audience::word)
                                    .collect(Collectors.joining(", "))
                            + ".");
        });
        return switch (method) {
            case PMMH -> new Pmmh();
            case GIBBS -> new ParticleGibbs();
            case SMC2 -> new SmcSquared();
            case LIU_WEST -> new LiuWest();
            case IMPORTANCE -> new ImportanceSampler();
            case TEMPERING -> new AdaptiveTempering(false);
            case IBIS -> new AdaptiveTempering(true);
        };
    }

    private static Optional<String> objection(Sampling method, CheckedModel model) {
        boolean isForStatic = method == Sampling.IMPORTANCE || method == Sampling.TEMPERING || method == Sampling.IBIS;
        if (isForStatic != model.isStatic()) {
            return Optional.of(isForStatic ? "it has a state" : "it has no state");
        }
        return method == Sampling.GIBBS
                ? ConditionalSmcKernels.whyNoDensity(model).map(reason -> "its paths have no density, since " + reason)
                : Optional.empty();
    }

    /** What has been asked for that a method has no use for. */
    private static List<String> unused(Sampling method, FilterSpec spec) {
        OptionValues given = spec.options();
        boolean drawsSetTheSize = method == Sampling.LIU_WEST && given.isGiven(Options.DRAWS);
        boolean ignoresProposal =
                Set.of(Sampling.GIBBS, Sampling.TEMPERING, Sampling.IBIS).contains(method);
        List<String> unused = new ArrayList<>();
        for (RunOption<?> option : Options.all()) {
            if (given.isGiven(option) && option.isIgnoredBy(method)) {
                unused.add(option.toString());
            } else if (given.isGiven(option) && option == Options.PARTICLES && drawsSetTheSize) {
                unused.add(option + " beside " + Options.DRAWS);
            }
        }
        if (ignoresProposal && spec.model().checked().hasProposal()) {
            unused.add("'propose'");
        }
        return unused;
    }
}
