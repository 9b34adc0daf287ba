package dev.mote.predict;

import dev.mote.compile.CompiledModel;
import dev.mote.data.Row;
import dev.mote.filter.Collector;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Carries a filter's last particles through the rows past the end. */
public final class Horizon implements Collector {
    private final Scene scene;
    private final CompiledModel kernels;
    private final double[] probabilities;
    private final Function<Row, List<Row>> after;
    private final BiConsumer<Row, Spread> eachRow;
    private @Nullable Row last;

    /**
     * Takes kernels that weigh nothing.
     *
     * @param after gives the rows that follow the filter's last
     * @param eachRow takes the distribution of all the kernels' columns at each of those
     */
    public Horizon(
            Scene scene,
            CompiledModel kernels,
            double[] probabilities,
            Function<Row, List<Row>> after,
            BiConsumer<Row, Spread> eachRow) {
        this.scene = scene;
        this.kernels = kernels;
        this.probabilities = probabilities.clone();
        this.after = after;
        this.eachRow = eachRow;
    }

    @Override
    public Reading collect(Particles particles, Reading reading) {
        return recall(particles, reading);
    }

    @Override
    public Reading recall(Particles particles, Reading reading) {
        last = reading.row();
        return reading;
    }

    @Override
    public void finish(Particles particles) {
        Row from = Objects.requireNonNull(last);
        List<Row> ahead = after.apply(from);
        try (Projector projector = new Projector(scene, kernels, "forecast")) {
            // The count of rows only picks random numbers, and says that the first row is past.
            projector.startFrom(particles, 1, from);
            for (Row row : ahead) {
                particles.stopIfCancelled();
                eachRow.accept(row, projector.advance(row, 0, probabilities));
            }
        }
    }
}
