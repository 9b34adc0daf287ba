package dev.mote.language;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.mote.Data;
import dev.mote.DataFormat;
import dev.mote.EngineKind;
import dev.mote.Estimate;
import dev.mote.FilterException;
import dev.mote.FilterResult;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Short ways to run a model's text on the reference engine. */
public final class Models {
    public static final double BLANK = Double.NaN;

    private Models() {}

    public static ParticleFilter filter(String model) {
        return Installed.filter(Model.parse(model), EngineKind.REFERENCE);
    }

    /** Runs a model that draws nothing, for which one particle gives exact answers. */
    public static FilterResult run(String model, Data data) {
        return filter(model).particles(1).run(data);
    }

    /** The same, over rows at the times 1, 2, 3... */
    public static FilterResult run(String model, int rows) {
        return run(model, rows(rows));
    }

    /** Rows at the times 1, 2, 3..., which hold nothing else. */
    public static Data rows(int count) {
        return Data.of("t", IntStream.rangeClosed(1, count).asDoubleStream().toArray());
    }

    public static Data csv(String text) {
        return Data.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "data", DataFormat.detect());
    }

    /** The message with which a model is refused. */
    public static String refusal(String model) {
        return assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> Model.parse(model))
                .actual()
                .getMessage();
    }

    /** The message with which a run stops. */
    public static String fault(ParticleFilter filter, Data data) {
        return assertThatExceptionOfType(FilterException.class)
                .isThrownBy(() -> filter.run(data))
                .actual()
                .getMessage();
    }

    public static double logNormalDensity(double x, double mean, double sd) {
        return -0.5 * Math.pow((x - mean) / sd, 2) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    /** Every number of a result, for comparing bit by bit. */
    public static List<Double> numbers(Model model, FilterResult result) {
        List<Double> numbers = new ArrayList<>();
        for (Estimate estimate : result.estimates()) {
            numbers.addAll(List.of(estimate.logPredictive(), estimate.ess()));
            for (String name : model.quantities()) {
                numbers.addAll(List.of(estimate.mean(name), estimate.sd(name)));
            }
        }
        return numbers;
    }
}
