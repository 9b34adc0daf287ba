package dev.mote;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * What a program did in a Java process of its own.
 *
 * @param out its standard output
 * @param err its standard error
 */
public record Jvm(int status, String out, String err) {
    /** Runs the command line. */
    public static Jvm mote(List<String> options, Map<String, String> environment, String... arguments) {
        return run(options, environment, "dev.mote.cli.Main", arguments);
    }

    /** Runs a class from the tests' class path. */
    public static Jvm run(List<String> options, Map<String, String> environment, String main, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(command(options, main, arguments));
        builder.environment().putAll(environment);
        return of(builder);
    }

    /** This process's options, which load TornadoVM if it is there, less the choice of collector. */
    public static List<String> ownOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.matches("-XX:\\+Use.*GC"))
                .toList();
    }

    /** The words that start a class from the tests' class path. */
    public static List<String> command(List<String> options, String main, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "--enable-native-access=ALL-UNNAMED"));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
        command.addAll(List.of(arguments));
        return command;
    }

    /** Runs any process to its end, with no input. */
    public static Jvm of(ProcessBuilder builder) {
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            FutureTask<byte[]> err = new FutureTask<>(process.getErrorStream()::readAllBytes);
            Thread.startVirtualThread(err);
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Jvm(process.waitFor(), out, new String(err.get(), StandardCharsets.UTF_8));
        } catch (IOException | InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}
