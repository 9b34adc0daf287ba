package dev.mote.program;

import java.util.List;

/**
 * One run of a kernel over every particle of a batch.
 *
 * @param settings one for all filters, or one for each
 */
public record Pass(Kernel kernel, List<Setting> settings) {
    /** What went into the kernel's prologue, and the uniforms that came out. */
    public record Setting(long[] inputs, long[] uniforms) {
        /** Runs a prologue. It takes as many of the inputs as it has. */
        public static Setting of(Interpreter prologue, long[] inputs) {
            Program program = prologue.program();
            for (int i = 0; i < program.inputCount(); i++) {
                prologue.set(i, inputs[i]);
            }
            prologue.run();
            long[] uniforms = new long[program.outputCount()];
            for (int i = 0; i < uniforms.length; i++) {
                uniforms[i] = prologue.get(i);
            }
            return new Setting(inputs, uniforms);
        }
    }

    public Setting settingOf(int filter) {
        return settings.get(settings.size() == 1 ? 0 : filter);
    }
}
