package dev.mote.engine.opencl;

import static dev.mote.engine.device.KernelText.file;
import static dev.mote.engine.device.KernelText.numbered;

import dev.mote.Precision;
import dev.mote.engine.ResamplingCriterion;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.WeightPrograms;
import dev.mote.engine.device.ComputeDevice;
import dev.mote.program.Instruction;
import dev.mote.program.Kernel;
import dev.mote.program.KernelInput;
import dev.mote.program.Op;
import dev.mote.program.Program;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * The text of one OpenCL program: generated functions, and then a fixed kernel from {@code kernels/} that calls them.
 *
 * @param entry the kernel's name
 * @param length the members of a tile
 */
public record OpenClSource(String entry, Precision precision, int length, String body) {
    /** A CPU device gets four copies of a step up to this many operations, so that its compiler can use vectors. */
    private static final int SMALL_STEP = 2000;

    /** A longer kernel, in operations times bytes of a real, spills registers when it is fused with the other stages. */
    private static final int MAX_FUSED = 16_000;

    /** Stands for the length in a kernel that serves all lengths. It keeps a work-group no larger than the shortest tile. */
    private static final int ANY_LENGTH = Kernel.QUAD * TileLayout.tileLength(1);

    public static OpenClSource step(Kernel kernel, int length) {
        OpenClWriter writer = new OpenClWriter();
        String step = step(kernel, "", writer);
        return new OpenClSource(
                "step_particles",
                precisionOf(kernel),
                length,
                decide(precisionOf(kernel)) + uniforms(List.of(kernel)) + writer.source() + step);
    }

    public static OpenClSource weigh(Precision precision, boolean ofParticles, int length) {
        return fixed(
                "weigh",
                precision,
                length,
                file("scan.cl") + file("cdf.cl") + weighCallees(precision, ofParticles, new OpenClWriter()));
    }

    public static OpenClSource resample(Precision precision, int length) {
        OpenClWriter writer = new OpenClWriter();
        writer.function("strata_uniforms", ResamplingRequest.UNIFORMS.program(Precision.FLOAT32));
        return fixed(
                "resample", precision, length, decide(precision) + writer.source() + file("scan.cl") + file("cdf.cl"));
    }

    static OpenClSource findSpans() {
        return fixed("find_spans", Precision.FLOAT32, ANY_LENGTH, file("cdf.cl"));
    }

    static OpenClSource copyWords() {
        return fixed("copy_words", Precision.FLOAT32, TileLayout.TILE, "");
    }

    static OpenClSource cumulativeWeights(Precision precision) {
        return fixed("cumulative_weights", precision, TileLayout.TILE, file("cdf.cl"));
    }

    static OpenClSource prefixSums() {
        return fixed("prefix_sums", Precision.FLOAT32, TileLayout.TILE, file("sums.cl"));
    }

    /** One of the two kernels of radix selection. */
    static OpenClSource selection(String entry, Precision precision) {
        String limits = define("DIGIT_BITS", RadixSelection.DIGIT_BITS) + define("MAX_RANKS", RadixSelection.MAX_RANKS);
        return fixed(entry, precision, TileLayout.TILE, limits + "\n" + file("sums.cl") + file("radix.cl"));
    }

    static OpenClSource arrayKernel(ArrayKernel kernel) {
        return new OpenClSource(
                ArrayKernelWriter.entry(kernel),
                kernel.real() == Type.F64 ? Precision.FLOAT64 : Precision.FLOAT32,
                TileLayout.TILE,
                file("sums.cl") + ArrayKernelWriter.write(kernel));
    }

    static boolean canFuse(List<Kernel> kernels) {
        LongSummaryStatistics sizes = kernels.stream()
                .mapToLong(own -> (long) own.operations() * precisionOf(own).bits() / Byte.SIZE)
                .summaryStatistics();
        return !kernels.isEmpty() && sizes.getMax() <= MAX_FUSED && sizes.getSum() <= 3 * MAX_FUSED;
    }

    /** Whole rows of filters of one tile. Its script names a kernel by its index in the list. */
    static OpenClSource filterRows(List<Kernel> kernels, int length) {
        OpenClWriter writer = new OpenClWriter();
        StringBuilder steps = new StringBuilder();
        StringBuilder anyStep =
                new StringBuilder("INLINE void any_step(int step, STEP_PARAMETERS) {\n    switch (step) {\n");
        for (int i = 0; i < kernels.size(); i++) {
            steps.append(step(kernels.get(i), "_" + i, writer));
            anyStep.append("        case " + i + ": step_tile_" + i + "(STEP_ARGUMENTS); break;\n");
        }
        writer.function("strata_uniforms", ResamplingRequest.UNIFORMS.program(Precision.FLOAT32));
        Precision precision = precisionOf(kernels.getFirst());
        String callees = define("FUSED", 1) + decide(precision) + uniforms(kernels) + file("scan.cl") + file("cdf.cl")
                + weighCallees(precision, true, writer) + file("weigh.cl") + file("resample.cl") + steps + anyStep
                + "    }\n}\n\n";
        return fixed("filter_rows", precision, length, callees);
    }

    /** The four kernels of multinomial and residual resampling, in order. All shapes share the last three. */
    public static List<OpenClSource> multinomial(Precision precision, int length) {
        OpenClWriter writer = new OpenClWriter();
        writer.function("draw_spacings", Spacings.GENERATOR.program(Precision.FLOAT32));
        String shared = file("cdf.cl") + file("multinomial.cl");
        String drawing = define("CLOSING_BLOCK", Spacings.CLOSING_BLOCK) + "\n" + writer.source() + shared;
        return List.of(
                fixed("scan_within_tiles", precision, length, decide(precision) + drawing + file("scan.cl")),
                fixed("scan_across_tiles", Precision.FLOAT32, ANY_LENGTH, drawing),
                fixed("count_offspring", Precision.FLOAT32, ANY_LENGTH, shared),
                fixed("find_ancestors", Precision.FLOAT32, ANY_LENGTH, shared));
    }

    /** All the programs of a model, as a GPU gets them for a large filter, and then for a batch of small ones. */
    public static String listing(List<Kernel> kernels) {
        Precision precision = precisionOf(kernels.getFirst());
        Map<String, OpenClSource> programs = new LinkedHashMap<>();
        kernels.forEach(kernel -> programs.put(kernel.name(), step(kernel, TileLayout.TILE)));
        programs.put("weigh_particles", weigh(precision, true, TileLayout.TILE));
        programs.put("weigh_tiles", weigh(precision, false, TileLayout.TILE));
        programs.put("resample", resample(precision, TileLayout.TILE));
        programs.put("find_spans", findSpans());
        multinomial(precision, TileLayout.TILE).forEach(source -> programs.put(source.entry, source));
        List.of(
                        cumulativeWeights(precision),
                        prefixSums(),
                        selection("weigh_digits", precision),
                        selection("choose_digits", precision))
                .forEach(source -> programs.put(source.entry, source));
        if (canFuse(kernels)) {
            programs.put("filter_rows", filterRows(kernels, TileLayout.TILE));
        }
        StringBuilder listing = new StringBuilder();
        programs.forEach((name, source) -> listing.append(source.listed(name, KernelSignature.DIRECT)));
        // The series of a panel get every kernel in its merged form, which takes more registers. The largest stands for
        // them here.
        Kernel longest = Collections.max(kernels, Comparator.comparingInt(Kernel::operations));
        OpenClSource largest = programs.getOrDefault("filter_rows", step(longest, TileLayout.TILE));
        listing.append(largest.listed("merged", KernelSignature.MERGED));
        return listing + copyWords().listed("copy_words", KernelSignature.MERGED);
    }

    /** The whole program, for work-groups of a given size. */
    String text(int group, KernelSignature signature) {
        return signature.rewrite(define("BITS", precision.bits()) + define("LENGTH", length) + define("GROUP", group)
                + "\n" + file("prelude.cl") + body);
    }

    private String listed(String name, KernelSignature signature) {
        return "// ==== " + name + " ====\n" + text(ComputeDevice.GPU_GROUP, signature);
    }

    private static OpenClSource fixed(String entry, Precision precision, int length, String callees) {
        return new OpenClSource(entry, precision, length, callees + file(entry + ".cl"));
    }

    /** Writes a kernel's functions, and returns a copy of step.cl that calls them. Its names all end in a suffix. */
    private static String step(Kernel kernel, String suffix, OpenClWriter writer) {
        Program particle = kernel.particle().program();
        List<String> noise = numbered("noise[#] =", kernel.noise().program().outputCount());
        List<String> results = new ArrayList<>(List.of("return"));
        results.addAll(numbered("columns[#] =", kernel.columnsWritten()));
        String shared = suffix + "(UNIFORM_SPACE const word *uniforms, word filter, word index, ";
        writer.function(
                "void draw_noise" + shared + "real *noise)", kernel.noise().program(), inputs(kernel.noise()), noise);
        writer.function(
                "real move" + shared + "real log_weight, const real *noise, real *columns)",
                particle,
                inputs(kernel.particle()),
                results);
        Map<String, Object> macros = new LinkedHashMap<>();
        macros.put("NOISE", kernel.noiseCount());
        macros.put("COLUMNS_READ", kernel.columnsRead());
        macros.put("COLUMNS_WRITTEN", kernel.columnsWritten());
        macros.put("IS_SMALL", particle.size() <= SMALL_STEP && !hasLoop(particle) ? 1 : 0);
        if (!suffix.isEmpty()) {
            List.of("draw_noise", "move", "step_tile").forEach(name -> macros.put(name, name + suffix));
        }
        StringBuilder text = new StringBuilder();
        macros.forEach((name, value) -> text.append("#undef " + name + "\n" + define(name, value)));
        return text + "\n" + file("step.cl");
    }

    /** The criterion calls no routine, so no name in it can clash with another writer's. */
    private static String decide(Precision precision) {
        OpenClWriter writer = new OpenClWriter();
        writer.function("is_perplexity_below", ResamplingCriterion.PERPLEXITY_BELOW.program(precision));
        return writer.source() + file("decide.cl");
    }

    private static String uniforms(List<Kernel> kernels) {
        int most = kernels.stream()
                .mapToInt(kernel -> kernel.prologue().outputCount())
                .max()
                .orElseThrow();
        return define("UNIFORMS", most) + "\n" + file("uniforms.cl");
    }

    /** What weigh.cl calls, after all else that a writer holds. */
    private static String weighCallees(Precision precision, boolean ofParticles, OpenClWriter writer) {
        writer.function("member_weights", WeightPrograms.weights(ofParticles).program(precision));
        writer.function("first_moment", WeightPrograms.moments(ofParticles, 1).program(precision));
        writer.function("both_moments", WeightPrograms.moments(ofParticles, 2).program(precision));
        return define("OF_PARTICLES", ofParticles ? 1 : 0) + "\n" + writer.source() + file("reduce.cl");
    }

    private static Precision precisionOf(Kernel kernel) {
        return kernel.particle().program().precision();
    }

    private static List<String> inputs(Kernel.Stage stage) {
        List<String> inputs = new ArrayList<>();
        for (KernelInput source : stage.sources()) {
            Type type = stage.program().type(inputs.size());
            String uniform = "uniforms[" + source.index() + "]";
            inputs.add(
                    switch (source.kind()) {
                        case UNIFORM ->
                            type.isReal() ? "as_" + OpenClWriter.typeName(type) + "(" + uniform + ")" : uniform;
                        case FILTER -> "filter";
                        case INDEX -> "index";
                        case COLUMN -> "columns[" + source.index() + "]";
                        case LOG_WEIGHT -> "log_weight";
                        case NOISE -> "noise[" + source.index() * Kernel.QUAD + "]";
                    });
        }
        return inputs;
    }

    private static boolean hasLoop(Program program) {
        for (Instruction instruction : program.code()) {
            if (instruction.op() == Op.LOOP || (instruction.op() == Op.CALL && hasLoop(instruction.callee()))) {
                return true;
            }
        }
        return false;
    }

    private static String define(String name, Object value) {
        return "#define " + name + " " + value + "\n";
    }
}
