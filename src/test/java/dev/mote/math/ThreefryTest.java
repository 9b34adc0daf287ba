package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Precision;
import dev.mote.program.Interpreter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The known answers that are published with Random123. */
class ThreefryTest {
    @Test
    void float32UsesThreefry4x32() {
        String ones = "ffffffff ".repeat(4);
        assertBlock(Precision.FLOAT32, "0 0 0 0", "0 0 0 0", "9c6ca96a e17eae66 fc10ecd4 5256a7d8");
        assertBlock(Precision.FLOAT32, ones, ones, "2a881696 57012287 f6c7446e a16a6732");
        assertBlock(
                Precision.FLOAT32,
                "243f6a88 85a308d3 13198a2e 03707344",
                "a4093822 299f31d0 082efa98 ec4e6c89",
                "59cd1dbb b8879579 86b5d00c ac8b6d84");
    }

    @Test
    void float64UsesThreefry4x64() {
        String ones = "ffffffffffffffff ".repeat(4);
        assertBlock(
                Precision.FLOAT64,
                "0 0 0 0",
                "0 0 0 0",
                "09218ebde6c85537 55941f5266d86105 4bd25e16282434dc ee29ec846bd2e40b");
        assertBlock(
                Precision.FLOAT64, ones, ones, "29c24097942bba1b 0371bbfb0f6f4e11 3c231ffa33f83a1c cd29113fde32d168");
        assertBlock(
                Precision.FLOAT64,
                "243f6a8885a308d3 13198a2e03707344 a4093822299f31d0 082efa98ec4e6c89",
                "452821e638d01377 be5466cf34e90c6c be5466cf34e90c6c c0ac29b7c97c50dd",
                "a7e8fde591651bd9 baafd0c30138319b 84a5c1a729e685b9 901d406ccebc1ba4");
    }

    private static void assertBlock(Precision precision, String counter, String key, String block) {
        Interpreter threefry = new Interpreter(Threefry.BLOCK.program(precision));
        for (int i = 0; i < Threefry.WORDS; i++) {
            threefry.set(i, words(key)[i]);
            threefry.set(Threefry.WORDS + i, words(counter)[i]);
        }
        threefry.run();
        assertThat(IntStream.range(0, Threefry.WORDS).mapToLong(threefry::get).toArray())
                .containsExactly(words(block));
    }

    private static long[] words(String text) {
        return Arrays.stream(text.split(" "))
                .mapToLong(word -> Long.parseUnsignedLong(word, 16))
                .toArray();
    }
}
