package dev.mote;

import dev.mote.option.Options;
import dev.mote.predict.ForecastSchedule;
import dev.mote.run.FilterOutcome;
import dev.mote.run.ForecastPlan;
import java.util.ArrayList;
import java.util.List;

/**
 * Forecasts the states, reports and observations of the rows past the end of some data. It runs a {@link
 * ParticleFilter}, and takes its engine, seed, quantiles and exceptions from that. It is immutable.
 *
 * {@snippet :
 * Forecast forecast = Forecaster.of(ParticleFilter.of(model).seed(1)).horizon(10).run(data);
 * double[] high = forecast.quantile("volume", 0.95);
 * }
 */
public final class Forecaster {
    /** The most rows that one forecast can have. */
    public static final int LONGEST_HORIZON = ForecastSchedule.MAX_ROWS;

    private final ForecastPlan plan;

    private Forecaster(ForecastPlan plan) {
        this.plan = plan;
    }

    /** Returns a forecaster, which needs a {@link #horizon} or a {@link #future} before it can run. */
    public static Forecaster of(ParticleFilter filter) {
        return new Forecaster(ForecastPlan.of(filter.spec()));
    }

    /** Sets the number of rows, from 1 to 1,000,000. Without a {@link #future}, their times go on as the data's do. */
    public Forecaster horizon(int rows) {
        if (rows < 1 || rows > ForecastSchedule.MAX_ROWS) {
            throw new InputException(
                    "The horizon must be from 1 to " + ForecastSchedule.MAX_ROWS + " rows, not " + rows + ".");
        }
        return new Forecaster(new ForecastPlan(
                plan.spec().with(Options.HORIZON, rows), plan.kernels(), plan.obstacle(), plan.future()));
    }

    /**
     * Sets the times and {@link #inputs} of the rows to forecast. Rows that are not after the data's last are passed
     * over, and no observation is read. Without a {@link #horizon}, all the others are forecast.
     */
    public Forecaster future(Data timesAndInputs) {
        return new Forecaster(new ForecastPlan(plan.spec(), plan.kernels(), plan.obstacle(), timesAndInputs.mapped()));
    }

    /** Returns what is forecast: the states, the reports, and then the observations if the model can draw them. */
    public List<String> quantities() {
        return plan.quantities();
    }

    /** Returns those of the model's inputs that the forecast depends on, and so the {@link #future} must have. */
    public List<String> inputs() {
        return plan.kernels().laterInputs();
    }

    /** Returns the quantiles' probabilities: the filter's, or if it has none, 0.05, 0.25, 0.5, 0.75 and 0.95. */
    public double[] probabilities() {
        return plan.probabilities();
    }

    /**
     * Filters the data, and forecasts from its last row.
     *
     * @throws InputException if the model needs times or inputs that it was not given
     */
    public Forecast run(Data data) {
        List<ForecastRow> rows = new ArrayList<>();
        FilterOutcome filter =
                plan.run(data.mapped(), (names, row, marginals) -> rows.add(new ForecastRow(names, row, marginals)));
        return new Forecast(new FilterSummary(filter), rows);
    }

    ForecastPlan plan() {
        return plan;
    }
}
