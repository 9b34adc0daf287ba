package dev.mote;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Headless Chromium, from the path. */
public record Browser(Path program) {
    public static Optional<Browser> find() {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .map(Browser::new);
    }

    /** Opens a page in a window of some size, lets its scripts finish, and does something such as {@code --dump-dom}. */
    public Jvm open(Path page, int width, int height, String action) {
        try {
            Path profile = Files.createTempDirectory("mote-browser");
            List<String> words = new ArrayList<>(List.of(
                    program.toString(),
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--hide-scrollbars",
                    "--enable-logging=stderr",
                    "--virtual-time-budget=10000",
                    "--user-data-dir=" + profile,
                    "--window-size=" + width + "," + height,
                    action,
                    page.toUri().toString()));
            // Chromium will not start as root with its sandbox on.
            if (System.getProperty("user.name").equals("root")) {
                words.add(1, "--no-sandbox");
            }
            Jvm done = Jvm.of(new ProcessBuilder(words));
            try (Stream<Path> files = Files.walk(profile)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
            return done;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
