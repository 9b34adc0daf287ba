package dev.mote.cli;

import dev.mote.InputException;
import dev.mote.Precision;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads the values of options, with messages that name the option. */
final class Arguments {
    private Arguments() {}

    /** A whole number, which may be written like 1e6 or 1_000_000. */
    static long whole(String option, String text, long least, long most) {
        try {
            BigDecimal number = new BigDecimal(plain(text).replace("_", ""));
            if (number.compareTo(BigDecimal.valueOf(least)) >= 0 && number.compareTo(BigDecimal.valueOf(most)) <= 0) {
                return number.longValueExact();
            }
        } catch (NumberFormatException | ArithmeticException e) {
            throw wrong(option, "a whole number, such as 1000 or 1e6", text);
        }
        throw wrong(option, "a whole number from " + least + (most == Long.MAX_VALUE ? "" : " to " + most), text);
    }

    static int count(String option, String text) {
        return (int) whole(option, text, 1, Integer.MAX_VALUE);
    }

    static double number(String option, String text) {
        try {
            return new BigDecimal(plain(text)).doubleValue();
        } catch (NumberFormatException e) {
            throw wrong(option, "a number, such as 0.5", text);
        }
    }

    /** Numbers with commas between them. Brackets are ignored, so an array can be written as in a model. */
    static double[] numbers(String option, String text) {
        String[] parts = text.replace("[", "").replace("]", "").split(",", -1);
        double[] numbers = new double[parts.length];
        Arrays.setAll(numbers, i -> number(option, parts[i]));
        return numbers;
    }

    static <T extends Enum<T>> T choice(String option, String text, T[] choices) {
        List<String> names = new ArrayList<>();
        for (T choice : choices) {
            if (choice.toString().equalsIgnoreCase(text)) {
                return choice;
            }
            names.add(choice.toString().toLowerCase(Locale.ROOT));
        }
        throw wrong(option, String.join(", ", names.subList(0, names.size() - 1)) + " or " + names.getLast(), text);
    }

    static Precision precision(String text) {
        return switch (text) {
            case "64" -> Precision.FLOAT64;
            case "32" -> Precision.FLOAT32;
            default -> throw wrong("--precision", "64 or 32", text);
        };
    }

    /** A file that a command reads. */
    static Path path(String text, String what) {
        if (text.isEmpty()) {
            throw new InputException("The " + what + " file's name is empty.");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException failure) {
            throw new InputException("Cannot read " + text + ": " + failure.getReason() + ".", failure);
        }
    }

    /** Whether two names lead to one file, which need not exist. */
    static boolean isSameFile(String first, String second) {
        try {
            return !first.isEmpty()
                    && !second.isEmpty()
                    && Files.isSameFile(real(Path.of(first)), real(Path.of(second)));
        } catch (IOException | InvalidPathException _) {
            return false;
        }
    }

    private static Path real(Path path) {
        Path absolute = path.toAbsolutePath();
        try {
            return Files.exists(absolute)
                    ? absolute.toRealPath()
                    : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
        } catch (IOException _) {
            return absolute;
        }
    }

    static InputException wrong(String option, String expected, String given) {
        return new InputException(option + " takes " + expected + ", not '" + given + "'.");
    }

    private static String plain(String text) {
        return text.strip().replace('\u2212', '-');
    }
}
