package dev.mote.cli;

import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The argument and the options of every command that reads a model. */
final class ModelOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
    String file = "";

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Sets a parameter: rho=0.9, b2=1 or b=1,2,3. May be repeated.")
    private List<String> settings = new ArrayList<>();

    @Option(names = "--precision", paramLabel = "BITS", description = "64 or 32. Default: 64.")
    private @Nullable String precision;

    Model read() {
        Model model = Model.read(Arguments.path(file, "model"));
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            if (equals <= 0) {
                throw Arguments.wrong("--set", "NAME=VALUE, such as rho=0.9", setting);
            }
            String name = setting.substring(0, equals).strip();
            model = model.with(name, Arguments.numbers("--set " + name, setting.substring(equals + 1)));
        }
        return model;
    }

    Precision precision() {
        return precision == null ? Precision.FLOAT64 : Arguments.precision(precision);
    }

    /** A filter for a model. A precision that was not given is left open, for a checkpoint to fill in. */
    ParticleFilter filter(Model model) {
        return precision == null
                ? ParticleFilter.of(model)
                : ParticleFilter.of(model).precision(precision());
    }
}
