package dev.mote.program;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a kernel over every particle of a batch, with one setting for all its filters or one for each.
 *
 * @param ifPostponed the setting instead in each filter whose resampling is due, but postponed until after this advance
 */
public record Pass(
        Kernel kernel, List<Setting> settings, @Nullable Setting ifPostponed) {
    /** What went into the kernel's prologue, and the uniforms that came out. */
    public record Setting(long[] inputs, long[] uniforms) {
        /** Runs a prologue. It takes as many of the inputs as it has. */
        public static Setting of(Interpreter prologue, long[] inputs) {
            return new Setting(inputs, prologue.run(inputs));
        }
    }

    public Pass(Kernel kernel, List<Setting> settings) {
        this(kernel, settings, null);
    }

    public Setting settingOf(int filter, boolean postpones) {
        return postpones && ifPostponed != null ? ifPostponed : settingOf(filter);
    }

    public Setting settingOf(int filter) {
        return settings.get(settings.size() == 1 ? 0 : filter);
    }
}
