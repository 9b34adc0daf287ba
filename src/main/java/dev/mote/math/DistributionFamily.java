package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A family of distributions whose arguments are scalars, with the arguments' names in order. */
public record DistributionFamily(String name, List<String> parameters, Function<List<Real>, Distribution> factory) {
    /** The families' names, in the order of the manual. */
    public static final List<String> NAMES =
            List.of(("normal lognormal uniform student_t cauchy laplace half_normal exponential gamma inv_gamma beta"
                            + " weibull wrapped_normal von_mises bernoulli binomial beta_binomial poisson neg_binomial")
                    .split(" "));

    /** Finds a family. A switch, unlike a table, loads only the families that a model uses. */
    public static Optional<DistributionFamily> named(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "normal" -> of(name, "mean", "sd", Normal::new);
                    case "lognormal" -> of(name, "meanlog", "sdlog", LogNormal::new);
                    case "uniform" -> of(name, "low", "high", Uniform::new);
                    case "student_t" ->
                        new DistributionFamily(
                                name,
                                List.of("df", "location", "scale"),
                                x -> new StudentT(x.get(0), x.get(1), x.get(2)));
                    case "cauchy" -> of(name, "location", "scale", Cauchy::new);
                    case "laplace" -> of(name, "location", "scale", Laplace::new);
                    case "half_normal" -> of(name, "sd", HalfNormal::new);
                    case "exponential" -> of(name, "rate", Exponential::new);
                    case "gamma" -> of(name, "shape", "rate", Gamma::new);
                    case "inv_gamma" -> of(name, "shape", "scale", InverseGamma::new);
                    case "beta" -> of(name, "a", "b", Beta::new);
                    case "weibull" -> of(name, "shape", "scale", Weibull::new);
                    case "wrapped_normal" -> of(name, "mean", "sd", WrappedNormal::new);
                    case "von_mises" -> of(name, "mean", "kappa", VonMises::new);
                    case "beta_binomial" ->
                        new DistributionFamily(
                                name, List.of("n", "a", "b"), x -> new BetaBinomial(x.get(0), x.get(1), x.get(2)));
                    case "bernoulli" -> of(name, "p", Bernoulli::new);
                    case "binomial" -> of(name, "n", "p", Binomial::new);
                    case "poisson" -> of(name, "mean", Poisson::new);
                    case "neg_binomial" -> of(name, "mean", "size", NegativeBinomial::new);
                    default -> null;
                });
    }

    private static DistributionFamily of(String name, String only, Function<Real, Distribution> factory) {
        return new DistributionFamily(name, List.of(only), arguments -> factory.apply(arguments.getFirst()));
    }

    private static DistributionFamily of(
            String name, String first, String second, BiFunction<Real, Real, Distribution> factory) {
        return new DistributionFamily(
                name, List.of(first, second), arguments -> factory.apply(arguments.get(0), arguments.get(1)));
    }
}
