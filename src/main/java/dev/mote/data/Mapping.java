package dev.mote.data;

import dev.mote.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The headers that the user chose.
 *
 * @param headers the header for each model name that is not its own header
 * @param time the time column's header, or null to find it by the usual rules
 */
public record Mapping(Map<String, String> headers, @Nullable String time) implements Serializable {
    /** Nothing chosen. */
    public static final Mapping NONE = new Mapping(Map.of(), null);

    /** This mapping, with the model's {@code name} read from {@code header}. */
    public Mapping withColumn(String name, String header) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(name, header);
        return new Mapping(Collections.unmodifiableMap(more), time);
    }

    /** This mapping, with the times read from {@code header}. */
    public Mapping withTime(String header) {
        return new Mapping(headers, header);
    }

    /** The header to look for, for each of the model's names. */
    List<String> headersFor(List<String> names) {
        for (String name : headers.keySet()) {
            if (!names.contains(name)) {
                String read = names.isEmpty() ? "no columns" : Text.list(names);
                throw new InputException("--column maps " + Text.quote(name)
                        + ", which the model does not read. It reads " + read + ".");
            }
        }
        List<String> wanted = new ArrayList<>();
        for (String name : names) {
            wanted.add(headers.getOrDefault(name, name));
        }
        return wanted;
    }
}
