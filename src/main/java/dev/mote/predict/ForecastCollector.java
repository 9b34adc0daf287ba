package dev.mote.predict;

import dev.mote.compile.model.CompiledModel;
import dev.mote.data.Row;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.program.Lists;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries a filter's last particles through the rows past the end. */
public final class ForecastCollector implements Collector {
    private static final int ROWS_AHEAD = 16;

    private final Context context;
    private final CompiledModel kernels;
    private final double[] probabilities;
    private final Function<Row, List<Row>> rowsAfter;
    private final BiConsumer<Row, MarginalSummary> eachRow;
    private @Nullable Row last;

    /**
     * Takes kernels that weigh nothing.
     *
     * @param rowsAfter gives the rows that follow the filter's last
     * @param eachRow takes the distribution of all the kernels' columns at each of those
     */
    public ForecastCollector(
            Context context,
            CompiledModel kernels,
            double[] probabilities,
            Function<Row, List<Row>> rowsAfter,
            BiConsumer<Row, MarginalSummary> eachRow) {
        this.context = context;
        this.kernels = kernels;
        this.probabilities = probabilities.clone();
        this.rowsAfter = rowsAfter;
        this.eachRow = eachRow;
    }

    @Override
    public Consumer<RowEstimate> collect(Particles particles, Row row) {
        return estimate -> last = estimate.row();
    }

    @Override
    public void resume(Particles particles, RowEstimate estimate) {
        last = estimate.row();
    }

    @Override
    public void finish(Particles particles) {
        Row from = Objects.requireNonNull(last);
        List<Row> ahead = rowsAfter.apply(from);
        try (PredictiveSampler sampler = new PredictiveSampler(context, kernels, "forecast")) {
            // The count of rows only picks random numbers, and says that the first row is past.
            sampler.startFrom(particles, 1, from);
            for (int start = 0; start < ahead.size(); start += ROWS_AHEAD) {
                particles.stopIfCancelled();
                List<Row> block = ahead.subList(start, Math.min(ahead.size(), start + ROWS_AHEAD));
                List<Supplier<MarginalSummary>> queued =
                        Lists.map(block, row -> sampler.advance(particles, row, 0, probabilities));
                for (int i = 0; i < block.size(); i++) {
                    eachRow.accept(block.get(i), queued.get(i).get());
                }
            }
        }
    }
}
