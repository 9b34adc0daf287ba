package dev.mote.engine.opencl;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites a kernel's parameters to the form in which the host passes them, so that each kernel is written once, with plain
 * pointers. The first parameter, {@code first_group}, stays as it is.
 */
enum KernelSignature {
    /** Each pointer is a buffer, and then an offset in bytes. */
    DIRECT,

    /**
     * A launch runs several instances, one for each index of its second dimension. Only their buffers are parameters. A table has
     * a row of longs for each: its number of work-groups, and then each pointer's offset or scalar's bits.
     */
    MERGED;

    private static final Pattern KERNEL = Pattern.compile("KERNEL void (\\w+)\\(int first_group,([^)]*)\\) \\{");
    private static final Pattern PARAMETER = Pattern.compile("(.*?) ?(?:restrict )?(\\w+)");

    /** Rewrites the last kernel of a program. */
    String rewrite(String program) {
        MatchResult kernel = KERNEL.matcher(program).results().toList().getLast();
        List<String> parameters = new ArrayList<>(List.of("int first_group"));
        List<String> opening = new ArrayList<>();
        List<String> declared = declarations(kernel.group(2), program);
        if (this == MERGED) {
            parameters.addAll(List.of("__global const long *instances", "long first_instance"));
            opening.add("__global const long *instance = instances + first_instance + get_group_id(1) * "
                    + (1 + declared.size()) + ";");
            opening.add("if (first_group + (int) get_group_id(0) >= instance[0]) return;");
        }
        for (int i = 0; i < declared.size(); i++) {
            Matcher parts = PARAMETER.matcher(declared.get(i));
            if (!parts.matches()) {
                throw new IllegalArgumentException("A kernel cannot take " + declared.get(i));
            }
            String type = parts.group(1);
            String name = parts.group(2);
            String cell = "instance[" + (1 + i) + "]";
            if (type.endsWith("*")) {
                parameters.add(declared.get(i) + (this == DIRECT ? ", long " + name + "_offset" : ""));
                opening.add(name + " = (" + type + ") ((__global char *) " + name + " + "
                        + (this == DIRECT ? name + "_offset" : cell) + ");");
            } else if (this == DIRECT) {
                parameters.add(declared.get(i));
            } else {
                opening.add(
                        declared.get(i) + " = " + (type.equals("real") ? "as_real((word) " + cell + ")" : cell) + ";");
            }
        }
        return program.substring(0, kernel.start()) + "KERNEL void " + kernel.group(1) + "(\n        "
                + String.join(",\n        ", parameters) + ") {\n    " + String.join("\n    ", opening)
                + program.substring(kernel.end());
    }

    /** Splits a list of parameters, and expands any macro that stands for several. */
    private static List<String> declarations(String list, String program) {
        List<String> declarations = new ArrayList<>();
        for (String given : list.split(",", -1)) {
            String declaration = given.replace('\\', ' ').strip().replaceAll("\\s+", " ");
            if (declaration.contains(" ")) {
                declarations.add(declaration);
            } else {
                Matcher macro = Pattern.compile("#define " + declaration + " ((?:.*\\\\\\R)*.*)")
                        .matcher(program);
                declarations.addAll(
                        declarations(macro.results().findFirst().orElseThrow().group(1), program));
            }
        }
        return declarations;
    }
}
