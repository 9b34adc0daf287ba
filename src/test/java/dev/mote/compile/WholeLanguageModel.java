package dev.mote.compile;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Model;
import dev.mote.SimulatedRow;
import dev.mote.Simulation;
import java.util.ArrayList;
import java.util.List;

/** A model that uses the whole language, and draws and scores every distribution with each particle's own arguments. */
public final class WholeLanguageModel {
    public static final String TEXT = """
            const move = [[0.8, 0.2], [0.3, 0.7]]
            param rho = 0.5 ~ uniform(0, 1)
            param kernel[2] = [1, 2]
            input u
            start 0
            reset float
            fn turned(a, by) { let m = [[by, 1], [-1, by]]; solve(m, transpose(m) @ a) }
            initial {
              σ ~ uniform(0.5, 2); k ~ categorical([0.5, 0.5]); float = 0; v = [0, 0]
              for i in 1..19 { d[i] = 0 }
            }
            transition every 0.6 {
              k ~ categorical(move[k])
              σ ~ lognormal(rho * log(σ), 0.3 * sqrt(dt))
              let p = inv_logit(σ - kernel[k])
              d[1] ~ normal(prev(d[1]) % 3, σ); d[2] ~ uniform(-σ, σ); d[3] ~ student_t(3 + σ, u, σ)
              d[4] ~ cauchy(p, σ); d[5] ~ laplace(p, σ); d[6] ~ half_normal(σ); d[7] ~ exponential(σ)
              d[8] ~ gamma(σ, p); d[9] ~ inv_gamma(2 + σ, p); d[10] ~ beta(σ, 2 * p)
              d[11] ~ bernoulli(p); d[12] ~ poisson(10 * σ); d[13] ~ binomial(3 * d[12], p)
              d[14] ~ neg_binomial(8 * σ, 1 + p)
              d[15] ~ mixture([p, 1 - p], [normal(t, σ), exponential(σ)])
              d[16] ~ weibull(σ, p); d[17] ~ wrapped_normal(prev(d[17]), σ); d[18] ~ von_mises(d[17], σ)
              d[19] ~ beta_binomial(d[12], σ, p)
              let parts ~ dirichlet([σ, p, 2]); let leaving ~ euler_multinomial(d[13], parts, dt)
              float = float + leaving[2]
              v ~ mvnormal(rho * v, [[σ, p * σ], [p * σ, 2 * σ]])
              v[1..2] ~ laplace(cholesky(diag([σ, p])) @ turned(v, σ) + zeros(2), p)
              float = float + d[13]
            }
            observe {
              let p = inv_logit(σ - 1)
              y[1] ~ normal(v[1], 1 + σ); y[2] ~ lognormal(p, σ); y[3] ~ uniform(-σ, 1 + σ)
              y[4] ~ student_t(2 + σ, p, σ); y[5] ~ cauchy(p, σ); y[6] ~ laplace(p, σ); y[7] ~ half_normal(σ)
              y[8] ~ exponential(σ); y[9] ~ gamma(1 + σ, p); y[10] ~ inv_gamma(1 + σ, p); y[11] ~ beta(1 + σ, 1 + p)
              y[12] ~ bernoulli(p); y[13] ~ binomial(20, p); y[14] ~ poisson(1 + float / 10)
              y[15] ~ neg_binomial(5 * σ, 1 + p); y[16] ~ categorical([p, 1 - p])
              y[17] ~ mixture([p, 1], [normal(0, σ), laplace(1, σ)])
              y[18] ~ weibull(1 + σ, 1); y[19] ~ wrapped_normal(d[17], 1 + σ); y[20] ~ von_mises(d[18], p)
              y[21] ~ beta_binomial(9, σ, p); m ~ multinomial(5, [p, 1 - p]); s ~ dirichlet([1 + σ, 2, 1])
              w ~ mvnormal(v, [[2 + σ, p], [p, 3]]); z ~ poisson([σ, p])
            }
            report wave = if σ > 1 and not k == 2 then sqrt(σ - 1) else atan2(sin(σ), cos(σ)) + tanh(v[2])
            report rest = lgamma(σ) + expm1(-σ) + log1p(σ) + logit(σ / (1 + σ)) + σ ^ rho + exp(-abs(d[1]))
            report more = tan(1 / (1 + σ)) + asin(1 / (1 + σ)) + acos(1 / (2 + σ)) + atan(σ) + hypot(σ, u) + wrap(9 * σ)
            report others = ceil(σ) * sign(u) + clamp(σ, 1, inf) + erf(σ) + erfc(σ) + log10(σ) + softplus(σ) + logsumexp(v)
            report whole = sum(i in 1..2, min(floor(d[i]), round(max(v)))) + logpdf(normal(0, σ), 1)
            """;

    private WholeLanguageModel() {}

    /** Rows at uneven times, drawn from the model, with every fifth cell blank. */
    static Data data() {
        Data data = Data.of("t", 1, 1.5, 1.5, 3, 4, 5).with("u", 1, -1, 0, 2, 1, 0);
        Model model = Model.parse(TEXT);
        List<SimulatedRow> rows = new ArrayList<>();
        Simulation.of(model).engine(EngineKind.REFERENCE).seed(2).run(data, rows::add);
        int cell = 0;
        for (String name : model.observations()) {
            double[] values = new double[rows.size()];
            for (int row = 0; row < values.length; row++) {
                values[row] = ++cell % 5 == 0
                        ? Double.NaN
                        : rows.get(row).observations().get(name);
            }
            data = data.with(name, values);
        }
        return data;
    }
}
